/** Failures to JSON-RPC error objects and back. */
import { CompileFailure } from "../src/source/diagnostic.js";
import {
  GuestError,
  GuestExit,
  Jump,
  LimitError,
  MemoryLimitError,
  Reference,
  StaleHandleError,
  TimeLimitError,
  type Value,
} from "../src/exchange/index.js";
import { CompileError } from "../src/sandbox/compile-error.js";
import { decodeFields, encodeFields } from "./error-fields.js";
import { COMPILE_ERROR, GUEST_RAISED, INTERNAL_ERROR, LIMIT, ProtocolError, STALE_HANDLE, UNWINDING } from "./errors.js";
import { errorData, type ErrorObject, parse } from "./schemas.js";

const MOST_CAUSES = 20;

/** `encodeException` gives the JSON of an exception object, or undefined to leave it out. */
export function encodeError(
  error: unknown,
  encodeException: (exception: Reference) => unknown,
  causes = MOST_CAUSES,
): ErrorObject & { data?: object } {
  if (error instanceof Jump) return { code: UNWINDING, message: "a break or throw is leaving this call" };
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof ProtocolError) return { code: error.code, message };
  if (error instanceof StaleHandleError) return { code: STALE_HANDLE, message };
  if (error instanceof LimitError) return { code: LIMIT, message, data: { limit: error instanceof TimeLimitError ? "time" : "memory" } };
  if (error instanceof CompileFailure) return encodeError(CompileError.from(error), encodeException);
  if (error instanceof CompileError) return { code: COMPILE_ERROR, message, data: { diagnostics: error.diagnostics } };
  if (error instanceof GuestExit)
    return { code: GUEST_RAISED, message, data: { class: "SystemExit", backtrace: [], status: error.status } };
  if (!(error instanceof GuestError)) return { code: INTERNAL_ERROR, message };
  const { language, className, rubyClass, backtrace, exception, hint } = error;
  const cause = error.cause instanceof GuestError && causes > 0 ? encodeError(error.cause, encodeException, causes - 1) : undefined;
  const data = { language, class: className, rubyClass, backtrace, exception: exception && encodeException(exception) };
  return { code: GUEST_RAISED, message, data: { ...data, fields: encodeFields(error), hint, cause } };
}

/** Whatever the other side got wrong about an error's details, the error itself still arrives. */
export function decodeError({ code, message, data: json }: ErrorObject, decode: (json: unknown) => Value, causes = MOST_CAUSES): unknown {
  const data = parse(errorData, json).data ?? {};
  if (code === UNWINDING) return new Jump();
  if (code === STALE_HANDLE) return new StaleHandleError(message);
  if (code === COMPILE_ERROR) return new CompileError(message, data.diagnostics ?? []);
  if (code === LIMIT && data.limit) return new (data.limit === "time" ? TimeLimitError : MemoryLimitError)(message);
  if (data.status !== undefined) return new GuestExit(data.status);
  const exception = decode(data.exception);
  const error = new GuestError({
    language: data.language === "crystal" || data.language === "javascript" ? data.language : "ruby",
    className: data.class ?? (code === LIMIT ? "ArgumentError" : "RuntimeError"),
    rubyClass: data.rubyClass,
    message,
    backtrace: data.backtrace,
    exception: exception instanceof Reference ? exception : undefined,
    hint: data.hint,
    cause: data.cause && causes > 0 ? decodeError(data.cause, decode, causes - 1) : undefined,
  });
  if (data.fields) decodeFields(error, data.fields);
  return error;
}
