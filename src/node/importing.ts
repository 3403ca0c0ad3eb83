/** The `import` method of a Bridge and of a Sandbox. */
import type { Conversation } from "../exchange/index.js";
import type { FileExports, Reflector } from "../exchange/reflection.js";
import type { ImportSource } from "../guests/imports.js";
import type { Caller } from "./caller.js";
import { isHandle } from "./handle-registry.js";
import { Importer } from "./imports/importer.js";
import { checkOption, importOptions, loadable } from "./option-checks.js";
import type { Importable, ImportOptions } from "./options.js";

export class Imports {
  /** One for each value of the option `plain`. */
  private readonly importers = new Map<boolean, Importer>();

  constructor(
    private readonly caller: Caller,
    private readonly reflector: () => Reflector,
    private readonly exportsOf: (source: ImportSource) => Conversation<FileExports>,
  ) {}

  importer(plain: boolean): Importer {
    if (!this.importers.has(plain)) this.importers.set(plain, new Importer(this.caller, this.reflector, plain));
    return this.importers.get(plain)!;
  }

  async import(what: Importable, options: ImportOptions): Promise<unknown> {
    const { caller } = this;
    const importer = this.importer(checkOption(importOptions, options, "import").plain);
    if (Object(what) === what && isHandle(what as object)) {
      const reference = caller.handles.referenceOf(what as object);
      return caller.runAsync(reference.language, () => reference, undefined, importer.converter);
    }
    const source = checkOption(loadable, what, "import");
    return caller.runAsync("paths" in source ? "crystal" : source.language, () => importer.import(this.exportsOf(source)));
  }
}
