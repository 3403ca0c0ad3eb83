/**
 * Translates between thrown JavaScript values and Ruby exceptions. `ruby/vm/failures.rb` is the other half.
 *
 * A Ruby backtrace has one `converse` frame wherever another language stands between two Ruby frames. An
 * exception leaves Ruby with the frames up to the first of those, the other language appends its own, and
 * when it comes back they take that frame's place.
 *
 * Most exceptions go straight back, level after level. Those get no handle, and each level reads only its own frames.
 */
import { CompileFailure } from "../source/diagnostic.js";
import { renderDiagnostic } from "../source/render-diagnostic.js";
import {
  GuestError,
  GuestExit,
  Jump,
  type Outcome,
  BridgeClosedError,
  Reference,
  refusal,
  StaleHandleError,
  type Value,
} from "../exchange/index.js";
import { OWN_FILE } from "./image/boot.js";
import type { Schedule } from "./lifetime/schedule.js";
import type { Machine, VALUE } from "./machine.js";
import type { RubyPeer } from "./requests.js";
import type { Reader } from "./values/reader.js";
import { FALSE, NIL, TYPE } from "./wasm/constants.js";
import { arrayElement, arrayElements, arrayLength, hasType } from "./wasm/objects.js";

const [EXIT, RETURNING, FOREIGN] = ["exit", "returning", "foreign"].map((kind) => Symbol.for(kind));
/** As Ruby 3.3 writes it, and as later ones do. */
const BOUNDARIES = ["`converse'", "'Zoisite::VM.converse'"];
/** Where a backtrace is cut. A guest can set one of any size. */
const [MOST_FRAMES, MOST_FRAME_TEXT] = [2000, 2 ** 20];
const MOST_CAUSES = 20;
/** An exception takes as much of Ruby's memory as this many ordinary handles, and one more for each frame. */
const EXCEPTION_WEIGHT = 4;

/** Rides on the Ruby exception made for a thrown value, so that the same value comes out again. */
class Carrier extends Reference {
  readonly language = "javascript";
  readonly className = "Error";

  constructor(readonly thrown: unknown) {
    super();
  }

  /** Passes on the getters of the foreign exception. */
  send(name: string, [getter]: Value[]): Outcome {
    const exception = this.thrown instanceof GuestError ? this.thrown.exception : undefined;
    const getters: Value[] = exception?.type?.describe().fields ?? [];
    if (name === "respond_to?") return getters.includes(getter);
    if (exception && getters.includes(name)) return exception.send(name, []);
    throw refusal("NoMethodError", `undefined method '${name}'`, "javascript");
  }
}

/** Where in Ruby's backtrace the foreign frames belong, and how many frames the error had when it left. */
interface Gap {
  start: number;
  length: number;
  framesKnown: number;
}

/** One occasion of a Ruby exception leaving Ruby. */
export class Departure {
  gap: Gap | undefined = undefined;
  handle: Reference | undefined = undefined;
  /** Whether the `rescue` clause that reported it is still waiting, and so keeps it alive. */
  isHeld = true;
  thrown: unknown = undefined;

  constructor(
    readonly address: VALUE,
    readonly frames: VALUE,
    private readonly root: (departure: Departure) => Reference,
  ) {}

  readonly exception = (): Reference | undefined => (this.isHeld ? (this.handle ??= this.root(this)) : this.handle);
}

/** An exception that went straight back. Its addresses mean something only until Ruby's collector runs. */
interface Return {
  departure: Departure;
  collections: number;
  /** How many of Ruby's frames the error's backtrace covers, and how many there were in all. */
  covered: number;
  total: number;
}

function rubyClassFor(error: Error): string {
  if (error instanceof CompileFailure) return "Zoisite::CompileError";
  if (error instanceof StaleHandleError) return "Zoisite::StaleHandle";
  if (error instanceof BridgeClosedError) return "Zoisite::BridgeClosed";
  return error instanceof RangeError && error.message.includes("call stack") ? "SystemStackError" : "RuntimeError";
}

export class Failures {
  /** How each error in flight last left Ruby. */
  private readonly departures = new WeakMap<GuestError, Departure>();
  private lastReturn: Return | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly reader: Reader,
    private readonly schedule: Schedule,
    private readonly peer: RubyPeer,
    private readonly isUntrusted: boolean,
  ) {}

  /** The details for `Zoisite::VM.raise_exception`. `inHand` is the exception that the Ruby code which asks has just reported. */
  toRuby(thrown: unknown, inHand?: Departure): Value[] {
    if (thrown instanceof GuestExit) return [EXIT, thrown.status];
    if (thrown instanceof GuestError) {
      return (
        this.returning(thrown, inHand) ??
        foreign(thrown, thrown.rubyClass, thrown.className, thrown.backtrace).concat([this.causeOf(thrown)])
      );
    }
    if (thrown instanceof Error) return foreign(thrown, rubyClassFor(thrown), thrown.name, []);
    return foreign(thrown, "Zoisite::VM::Unwind", "Jump", []);
  }

  /** Takes what `Zoisite::VM.report` says of an exception. The caller must `settle` it before any Ruby runs. */
  fromRuby(report: VALUE): Departure {
    const { reader } = this;
    const [error, status, className, message, frames, origin, hint, causes] = arrayElements(this.machine.memory, report);
    const last = this.takeReturn(error, frames);
    const departure = last?.departure ?? new Departure(error, frames, this.root);
    departure.isHeld = true;
    if (status !== FALSE) departure.thrown = exitOf(Number(reader.read(status)), this.isUntrusted);
    else if (origin !== NIL) departure.thrown = carriedBy(reader.reference(origin));
    if (status !== FALSE || (origin !== NIL && !(departure.thrown instanceof GuestError))) return departure;

    let thrown = departure.thrown as GuestError | undefined;
    const backtrace = thrown?.backtrace ?? [];
    if (!last) backtrace.length = 0;
    departure.gap = this.readFrames(frames, last?.covered ?? 0, backtrace);
    if (origin === NIL && thrown?.message !== reader.text(message)) {
      const { exception } = departure;
      const names = { className: reader.text(className), message: reader.text(message) };
      const extras = { hint: this.hintIn(hint), cause: this.causeIn(causes) };
      thrown = new GuestError({ language: "ruby", ...names, ...extras, backtrace, exception, isUntrusted: this.isUntrusted });
    }
    this.departures.set((departure.thrown = thrown!), departure);
    return departure;
  }

  /** Ruby's `rescue` clause is about to end. An exception that is still on its way needs a handle from now on. */
  settle(departure: Departure): void {
    if (departure.thrown instanceof GuestError && this.departures.get(departure.thrown) === departure) departure.exception();
    departure.isHeld = false;
  }

  /** Lets go of the last error, which may hold handles. */
  forget(): void {
    this.lastReturn = undefined;
  }

  private hintIn(hint: VALUE): string | undefined {
    return hasType(this.machine.memory, hint, TYPE.string) ? this.reader.text(hint) : undefined;
  }

  /** Causes leave as data. The exception that has them keeps the real ones, should it come back. */
  private causeIn(causes: VALUE): unknown {
    const { reader, isUntrusted } = this;
    const { memory } = this.machine;
    const elementsOf = (array: VALUE): VALUE[] => (hasType(memory, array, TYPE.array) ? arrayElements(memory, array) : []);
    let cause: unknown;
    for (const details of elementsOf(causes).slice(0, MOST_CAUSES).reverse()) {
      const [className = NIL, message = NIL, frames = NIL, origin = NIL, hint = NIL] = elementsOf(details);
      if (![className, message].every((text) => hasType(memory, text, TYPE.string)) || !hasType(memory, frames, TYPE.array)) continue;
      const carrier = hasType(memory, origin, TYPE.data) ? reader.reference(origin) : undefined;
      if (carrier instanceof Carrier) {
        cause = carrier.thrown;
        continue;
      }
      const backtrace: string[] = [];
      this.readFrames(frames, 0, backtrace);
      const names = { className: reader.text(className), message: reader.text(message) };
      cause = new GuestError({ language: "ruby", ...names, backtrace, hint: this.hintIn(hint), cause, isUntrusted });
    }
    return cause;
  }

  private causeOf({ cause }: GuestError): Value {
    if (!(cause instanceof Error)) return null;
    const exception = cause instanceof GuestError ? cause.exception : undefined;
    return exception && this.peer.owns(exception) ? exception : this.toRuby(cause);
  }

  private readonly root = ({ address, frames }: Departure): Reference => {
    this.schedule.weigh(EXCEPTION_WEIGHT + arrayLength(this.machine.memory, frames));
    return this.reader.reference(address);
  };

  private takeReturn(error: VALUE, frames: VALUE): Return | undefined {
    const { lastReturn: last, machine } = this;
    this.forget();
    const isSame = last?.collections === machine.collections && last.departure.address === error && last.departure.frames === frames;
    return isSame && last.total === arrayLength(machine.memory, frames) ? last : undefined;
  }

  private returning(error: GuestError, inHand: Departure | undefined): Value[] | undefined {
    const departure = this.departures.get(error);
    const exception = departure && departure === inHand ? null : (departure?.exception() ?? error.exception);
    if (exception === undefined || (exception && !this.peer.owns(exception))) return undefined;
    this.departures.delete(error);
    if (!departure?.gap) return [RETURNING, exception];
    const { start, length, framesKnown } = departure.gap;
    const added = error.backtrace.slice(framesKnown);
    if (!departure.handle) {
      const { memory, collections } = this.machine;
      const total = arrayLength(memory, departure.frames) - length + added.length;
      this.lastReturn = { departure, collections, covered: start + added.length, total };
    }
    return [RETURNING, exception, start, length, added];
  }

  /** Appends Ruby's frames, from an index up to the next place where another language stands. */
  private readFrames(frames: VALUE, from: number, backtrace: string[]): Gap | undefined {
    const { reader } = this;
    const { memory } = this.machine;
    const end = Math.min(arrayLength(memory, frames), MOST_FRAMES);
    for (let [index, start, size] = [from, from, 0]; index < end && size < MOST_FRAME_TEXT; index++) {
      const string = arrayElement(memory, frames, index);
      const frame = hasType(memory, string, TYPE.string) ? reader.text(string) : OWN_FILE;
      size += frame.length;
      if (!frame.startsWith(OWN_FILE)) {
        backtrace.push(frame);
        start = index + 1;
      } else if (BOUNDARIES.some((boundary) => frame.endsWith(boundary))) {
        return { start, length: index + 1 - start, framesKnown: backtrace.length };
      }
    }
    return undefined;
  }
}

/** The `exit` of a guest that is not trusted ends only its own call. */
export function exitOf(status: number, isUntrusted: boolean): Error {
  const exit = new GuestExit(status);
  return isUntrusted ? new GuestError({ language: "ruby", className: "SystemExit", message: exit.message, isUntrusted }) : exit;
}

/** A guest can put any object in a Carrier's place, and can keep a jump until it has nowhere to go. */
function carriedBy(origin: Reference): unknown {
  if (!(origin instanceof Carrier)) return refusal("TypeError", "an exception claims an origin that it does not have", "ruby");
  const isStale = origin.thrown instanceof Jump && origin.thrown.isOver;
  return isStale ? refusal("LocalJumpError", "a break or throw was raised again after its call had ended", "ruby") : origin.thrown;
}

function messageOf(thrown: unknown): string {
  if (thrown instanceof CompileFailure) return renderDiagnostic(thrown.diagnostic).trimEnd();
  return thrown instanceof Error ? thrown.message : "another language is leaving this call";
}

function foreign(thrown: unknown, rubyClass: string, className: string, frames: string[]): Value[] {
  return [
    FOREIGN,
    rubyClass,
    messageOf(thrown),
    className,
    frames,
    new Carrier(thrown),
    thrown instanceof GuestError && thrown.isUntrusted,
  ];
}
