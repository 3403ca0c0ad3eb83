/** Crystal and Ruby inside this page or Worker. */
import { z } from "zod";
import { isRubyFile, Workspace } from "../guests/workspace.js";
import { browserFiles } from "../host/browser/host.js";
import { prefetchLibrary } from "../host/browser/library.js";
import { storeOf } from "../host/browser/ruby-assets.js";
import { BaseBridge } from "../node/base-bridge.js";
import { bridgeOptions, checkOption, loadable } from "../node/option-checks.js";
import type { BridgeOptions, Importable, ImportOptions, Untyped } from "../node/options.js";
import { outputTo } from "../node/output.js";
import { buildOf } from "../ruby-vm/builds/index.js";
import { prepareRuby, type RubyProgress } from "./ruby.js";
import { browserSurroundings } from "./surroundings.js";

export interface BrowserBridgeOptions extends BridgeOptions {
  /** The guests' files, by path. */
  files?: Readonly<Record<string, string | Uint8Array>> | ReadonlyMap<string, string | Uint8Array>;
  /** The folder that any other file is fetched from. */
  baseUrl?: string | URL;
  /** Where ruby.wasm is. By default it is beside this script, as `ruby-3.3.wasm`. */
  rubyUrl?: string | URL;
  onRubyProgress?: (progress: RubyProgress) => void;
}

const content = z.union([z.string(), z.instanceof(Uint8Array)], "expected a string or a Uint8Array");
const url = z.union([z.string(), z.instanceof(URL)], "expected a URL").transform((given) => new URL(given, location.href));
const browserOptions = bridgeOptions.extend({
  files: z.preprocess((given) => (given instanceof Map ? Object.fromEntries(given) : given), z.record(z.string(), content)).default({}),
  baseUrl: url.transform((given) => new URL(given.pathname.replace(/\/?$/, "/"), given)).optional(),
  rubyUrl: url.optional(),
  onRubyProgress: z.custom<(progress: RubyProgress) => void>((given) => typeof given === "function", "expected a function").optional(),
});
const preparation = z.strictObject({ interpreters: z.int().positive().default(1) });

export class Bridge extends BaseBridge {
  readonly #prepare: (interpreters: number) => Promise<void>;

  private constructor(workspace: Workspace, prepare: (interpreters: number) => Promise<void>) {
    super(workspace);
    this.#prepare = prepare;
  }

  static async open(options: BrowserBridgeOptions = {}): Promise<Bridge> {
    const { load, flags, ruby, rubyUrl, onRubyProgress, ...given } = checkOption(browserOptions, options, "Bridge.open");
    const store = storeOf(buildOf(ruby));
    store.url = rubyUrl ?? store.url;
    const surroundings = browserSurroundings({
      files: browserFiles(Object.entries(given.files), given.baseUrl),
      stdout: outputTo(given.stdout, "stdout"),
      stderr: outputTo(given.stderr, "stderr"),
    });
    const bridge = new Bridge(new Workspace(surroundings, flags, ruby), (count) => prepareRuby(ruby, onRubyProgress, count));
    await Promise.all([prefetchLibrary(), load.some(isRubyFile) && bridge.prepareRuby()]);
    return bridge.loadedWith(load);
  }

  /** Downloads and compiles Ruby without blocking. On a page's own thread, a synchronous call can start Ruby only after this. */
  async prepareRuby(options: { interpreters?: number } = {}): Promise<void> {
    await this.#prepare(checkOption(preparation, options, "prepareRuby").interpreters);
  }

  override async evalRubyAsync<T = unknown>(...args: Parameters<BaseBridge["evalRubyAsync"]>): Promise<T> {
    await this.#needRuby();
    return super.evalRubyAsync<T>(...args);
  }

  override async import<T = Untyped>(what: Importable, options?: ImportOptions): Promise<T> {
    const given = loadable.safeParse(what).data;
    if (given && ("paths" in given ? given.paths.some(isRubyFile) : given.language === "ruby")) await this.#needRuby();
    return super.import<T>(what, options);
  }

  async #needRuby(): Promise<void> {
    if (!this.closed && !this.stats().rubyLoaded) await this.prepareRuby();
  }
}
