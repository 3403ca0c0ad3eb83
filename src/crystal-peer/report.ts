import { GuestError } from "../exchange/index.js";

const SHOWN_FRAMES = 40;

/** An exception that nothing rescued, laid out as Ruby prints one. */
export function errorReport({ backtrace, message, className, hint, cause }: GuestError): string {
  const [place, ...callers] = backtrace;
  const [headline, ...detail] = message.split("\n");
  const skipped = callers.length > SHOWN_FRAMES ? [`\t ... ${callers.length - SHOWN_FRAMES} levels...`] : [];
  const frames = callers.slice(0, SHOWN_FRAMES).map((frame) => `\tfrom ${frame}`);
  const causes = cause instanceof GuestError ? [errorReport(cause)] : [];
  return [
    `${place ? `${place}: ` : ""}${headline} (${className})`,
    ...detail,
    ...(hint ? [hint] : []),
    ...frames,
    ...skipped,
    ...causes,
  ].join("\n");
}
