/** What holds this whole process to limits, if anything does. Starting a runtime is not the guest's doing, and is charged to no limit. */
import { hasLimits, type Limits } from "./policy.js";

export type Runtime = "crystal" | "ruby";

export abstract class Meter {
  /** The one that limits this process, if any does. */
  static armed: Meter | undefined;

  abstract readonly limits: Limits;
  /** `locate` gives the file and line that the guest is at. Tells whether the running call is overdue. */
  abstract readonly checkTime: (locate: () => string | undefined) => boolean;
  /** For a guest that is at a point which it can be left from. Tells whether its call was overdue, and must now unwind. */
  abstract readonly stopOverdue: (location: string | undefined) => boolean;
  protected readonly started = new Set<Runtime>();

  /** Starts a runtime. The first start of each moves both limits on by what it took. */
  static exempt<T>(runtime: Runtime, startUp: () => T): T {
    const meter = Meter.armed;
    return meter && !meter.started.has(runtime) ? meter.exempt(runtime, startUp) : startUp();
  }

  /** Runs work of the compiler's that no guest asked for. It moves both limits on by what it took. */
  static unmetered(work: () => void): void {
    if (Meter.armed) Meter.armed.exempt("crystal", work);
    else work();
  }

  /** Runs a runtime's slow first steps at no charge, if there is a limit to charge them to. */
  static warmUp(runtime: Runtime, steps: () => unknown): void {
    const meter = Meter.armed;
    if (meter && hasLimits(meter) && !meter.started.has(runtime)) meter.exempt(runtime, steps);
  }

  protected abstract exempt<T>(runtime: Runtime, startUp: () => T): T;
}
