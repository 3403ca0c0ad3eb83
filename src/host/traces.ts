/** V8's stack frames, taken unformatted. */

/** How many JavaScript frames a backtrace looks at. Capturing them is most of what raising costs. */
export const FRAME_LIMIT = 32;

/** Another realm's, where this one's Error is frozen and cannot be told how to take or give frames. */
export const tracing: { Error: ErrorConstructor } = { Error };

/** An Error, or what `captureTrace` gives. */
export interface Trace {
  stack?: unknown;
  /** What holds the frames, if this cannot. */
  trace?: Trace;
}

export function captureTrace(frames = FRAME_LIMIT): Trace {
  const Tracer = tracing.Error;
  const limit = Tracer.stackTraceLimit;
  Tracer.stackTraceLimit = frames;
  const trace = Tracer === Error ? {} : new Tracer();
  Tracer.captureStackTrace(trace, captureTrace);
  Tracer.stackTraceLimit = limit;
  return trace;
}

export function callSitesOf(holder: Trace): NodeJS.CallSite[] {
  const Tracer = tracing.Error;
  const prepare = Tracer.prepareStackTrace;
  Tracer.prepareStackTrace = (_, frames) => frames;
  const { stack } = holder.trace ?? holder;
  Tracer.prepareStackTrace = prepare;
  return Array.isArray(stack) ? (stack as NodeJS.CallSite[]) : [];
}
