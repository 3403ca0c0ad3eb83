/**
 * Translates between thrown JavaScript values and Ruby exceptions. `ruby/vm/failures.rb` is the other half.
 *
 * A Ruby backtrace has one `converse` frame wherever another language stands between two Ruby frames. An
 * exception leaves Ruby with the frames up to the first of those, the other language appends its own, and
 * when it comes back they take that frame's place.
 */
import { CompileFailure } from "../crystal/diagnostic.js";
import {
  GuestError,
  GuestExit,
  type Outcome,
  PeerClosedError,
  Reference,
  refusal,
  StaleHandleError,
  type Value,
} from "../exchange/index.js";
import type { VALUE } from "./machine.js";
import type { RubyPeer } from "./requests.js";
import type { Reader } from "./values/reader.js";
import { FALSE, NIL } from "./wasm/layout.js";

const OWN_FRAME = "<internal:zoisite";
const BOUNDARY = "`converse'";
/** Past this many frames a backtrace is cut, or an exception from deep recursion would take quadratic time. */
const MOST_FRAMES = 100;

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

function rubyClassFor(error: Error): string {
  if (error instanceof CompileFailure) return "Zoisite::CompileError";
  if (error instanceof StaleHandleError) return "Zoisite::StaleHandle";
  if (error instanceof PeerClosedError) return "Zoisite::BridgeClosed";
  return error instanceof RangeError && error.message.includes("call stack") ? "SystemStackError" : "RuntimeError";
}

export class Failures {
  /** The Ruby exception that each error in flight last was. */
  private readonly departures = new WeakMap<GuestError, { exception: Reference; gap: Gap | undefined }>();

  constructor(
    private readonly reader: Reader,
    private readonly peer: RubyPeer,
  ) {}

  /** The details for `Zoisite::VM.raise_exception`. */
  toRuby(thrown: unknown): Value[] {
    if (thrown instanceof GuestExit) return [Symbol.for("exit"), thrown.status];
    if (thrown instanceof GuestError) {
      return this.returning(thrown) ?? foreign(thrown, thrown.rubyClass, thrown.className, thrown.backtrace);
    }
    if (thrown instanceof Error) return foreign(thrown, rubyClassFor(thrown), thrown.name, []);
    return foreign(thrown, "Zoisite::VM::Unwind", "Jump", []);
  }

  /** What to throw for an exception, given what `Zoisite::VM.report` says of it. */
  fromRuby(report: VALUE): unknown {
    const { reader } = this;
    const [error, status, className, message, frames, origin] = reader.elements(report);
    if (status !== FALSE) return new GuestExit(Number(reader.read(status)));
    const { backtrace, gap } = this.innerFrames(frames);
    const exception = reader.reference(error);
    const thrown =
      origin === NIL
        ? new GuestError({ language: "ruby", className: reader.text(className), message: reader.text(message), backtrace, exception })
        : (reader.reference(origin) as Carrier).thrown;
    if (!(thrown instanceof GuestError)) return thrown;
    if (origin !== NIL) thrown.backtrace.splice(0, Infinity, ...backtrace);
    this.departures.set(thrown, { exception, gap });
    return thrown;
  }

  private returning(error: GuestError): Value[] | undefined {
    const { exception = error.exception, gap } = this.departures.get(error) ?? {};
    if (!exception || !this.peer.owns(exception)) return undefined;
    this.departures.delete(error);
    return [Symbol.for("returning"), exception, ...(gap ? [gap.start, gap.length, error.backtrace.slice(gap.framesKnown)] : [])];
  }

  private innerFrames(frames: VALUE): { backtrace: string[]; gap?: Gap } {
    const backtrace: string[] = [];
    let start = 0;
    for (const [index, string] of this.reader.elements(frames, MOST_FRAMES).entries()) {
      const frame = this.reader.isString(string) ? this.reader.text(string) : OWN_FRAME;
      if (!frame.startsWith(OWN_FRAME)) {
        backtrace.push(frame);
        start = index + 1;
      } else if (frame.endsWith(BOUNDARY)) {
        return { backtrace, gap: { start, length: index + 1 - start, framesKnown: backtrace.length } };
      }
    }
    return { backtrace };
  }
}

function foreign(thrown: unknown, rubyClass: string, className: string, frames: string[]): Value[] {
  const message = thrown instanceof Error ? thrown.message : "another language is leaving this call";
  return [Symbol.for("foreign"), rubyClass, message, className, frames, new Carrier(thrown)];
}
