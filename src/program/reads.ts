/** Records what compiling asks of the machine, so that an image can be checked against it and compiled again without it. */
import type { Read } from "../image/format.js";

type Method = (...args: unknown[]) => unknown;

const isSame = (a: unknown, b: unknown): boolean => a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));

export class Reads<Inputs extends object> {
  /** What the compiler is given in place of the inputs. */
  readonly inputs: Inputs;
  /** Results that are had already, in the order that they will be asked for. A command must not run twice for one compile. */
  private ready: readonly Read[] = [];
  private made: Read[] = [];

  constructor(private readonly real: Inputs) {
    const recorded = Object.entries(real).map(([name, member]: [string, unknown]) => [
      name,
      typeof member === "function" ? (...args: unknown[]): unknown => this.read(name, args) : member,
    ]);
    this.inputs = Object.fromEntries(recorded) as Inputs;
  }

  /** Repeats the reads in order. Gives undefined if all come out the same, and else those made, up to the first that does not. */
  changesIn(reads: readonly Read[]): Read[] | undefined {
    const made: Read[] = [];
    for (const [method, args, earlier] of reads) {
      let result: unknown;
      try {
        result = this.perform(method, args);
      } catch {
        return made; // Compiling will meet the same failure, and knows where to report it.
      }
      made.push([method, args, result]);
      if (!isSame(result, earlier)) return made;
    }
    return undefined;
  }

  /** Gives what `work` does, and what it read. */
  record<Result>(ready: readonly Read[], work: () => Result): [Result, Read[]] {
    [this.ready, this.made] = [ready, []];
    return [work(), this.made];
  }

  private perform(method: string, args: unknown[]): unknown {
    return (this.real as Record<string, Method>)[method](...args) ?? null;
  }

  private read(method: string, args: unknown[]): unknown {
    const ready = this.ready.at(this.made.length);
    const isReady = ready?.[0] === method && isSame(ready[1], args);
    if (!isReady) this.ready = [];
    // A read that throws is recorded with a result that no later one can match.
    const read: Read = [method, args, { failed: true }];
    this.made.push(read);
    return (read[2] = isReady ? ready[2] : this.perform(method, args)) ?? undefined;
  }
}
