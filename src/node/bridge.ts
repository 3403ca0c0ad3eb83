/** Crystal and Ruby inside this process, with the rights of this process. */
import type { Workspace } from "../guests/workspace.js";
import { allowForFrozenIntrinsics } from "../host/node/frozen-intrinsics.js";
import { BaseBridge } from "./base-bridge.js";
import { bridgeOptions, checkOption, checkRuby } from "./option-checks.js";
import type { BridgeOptions } from "./options.js";
import { outputTo } from "./output.js";

export class Bridge extends BaseBridge {
  private constructor(workspace: Workspace) {
    super(workspace);
    allowForFrozenIntrinsics();
  }

  /** @internal */
  static over(workspace: Workspace): Bridge {
    return new Bridge(workspace);
  }

  static async open(options: BridgeOptions = {}): Promise<Bridge> {
    const { load, flags, ruby, stdout, stderr } = checkOption(bridgeOptions, options, "Bridge.open");
    await checkRuby(ruby);
    // The host of a Sandbox has no use for the compiler, so importing the package does not load it.
    const [{ Workspace }, { surroundings }] = await Promise.all([import("../guests/workspace.js"), import("../sandbox/surroundings.js")]);
    const bridge = new Bridge(
      new Workspace(surroundings({ stdout: outputTo(stdout, "stdout"), stderr: outputTo(stderr, "stderr") }), flags, ruby),
    );
    return bridge.loadedWith(load);
  }
}
