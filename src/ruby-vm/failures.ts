/** Translates between thrown JavaScript values and Ruby exceptions. `ruby/vm/failures.rb` is the other half. */
import { CompileFailure } from "../crystal/diagnostic.js";
import { GuestError, GuestExit, PeerClosedError, Reference, refusal, StaleHandleError, type Value } from "../exchange/index.js";
import { RubyObject, type RubyPeer } from "./requests.js";

/** Rides on the Ruby exception made for a thrown value, so that the same value comes out again. */
class Carrier extends Reference {
  readonly language = "javascript";
  readonly className = "Error";

  constructor(readonly thrown: unknown) {
    super();
  }

  send(name: string): never {
    throw refusal("NoMethodError", `undefined method '${name}'`, "javascript");
  }
}

function rubyClassFor(error: Error): string {
  if (error instanceof CompileFailure) return "Zoisite::CompileError";
  if (error instanceof StaleHandleError) return "Zoisite::StaleHandle";
  if (error instanceof PeerClosedError) return "Zoisite::BridgeClosed";
  return error instanceof RangeError && error.message.includes("call stack") ? "SystemStackError" : "RuntimeError";
}

/** The arguments of `Zoisite::VM.exception`. */
export function toRubyException(thrown: unknown, peer: RubyPeer): Value[] {
  if (thrown instanceof GuestExit) return [Symbol.for("exit"), thrown.status];
  const foreign = (rubyClass: string, message: string, className: string, frames: string[]): Value[] => {
    return [Symbol.for("foreign"), rubyClass, message, className, frames, new Carrier(thrown)];
  };
  if (thrown instanceof GuestError) {
    const { exception } = thrown;
    if (exception instanceof RubyObject && exception.peer === peer) return [Symbol.for("returning"), exception, thrown.backtrace];
    return foreign(thrown.rubyClass, thrown.message, thrown.className, thrown.backtrace);
  }
  if (thrown instanceof Error) return foreign(rubyClassFor(thrown), thrown.message, thrown.name, []);
  return foreign("Zoisite::VM::Unwind", "another language is leaving this call", "Jump", []);
}

const asText = (value: Value): string => (value instanceof Uint8Array ? Buffer.from(value).toString() : (value as string));

/** What to throw for an exception, given what `Zoisite::VM.report` says of it. */
export function fromRubyException(report: Value[]): unknown {
  const [exception, status, className, message, frames, carrier] = report;
  if (typeof status === "number") return new GuestExit(status);
  const backtrace = (frames as Value[]).map(asText);
  if (!(carrier instanceof Carrier)) {
    return new GuestError({ language: "ruby", className: asText(className), message: asText(message), backtrace, exception: exception as Reference });
  }
  const { thrown } = carrier;
  if (thrown instanceof GuestError) thrown.backtrace.splice(0, Infinity, ...backtrace);
  return thrown;
}
