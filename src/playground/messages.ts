/** What the page and its Workers say to each other. */
import type { RubyProgress } from "../browser/ruby.js";

export interface Program {
  crystal: string;
  ruby: string;
}

export interface Job {
  kind: "run" | "check" | "emit";
  program: Program;
}

/** A compile error. Its offsets are in the Crystal text. */
export interface Mistake {
  from: number;
  to: number;
  message: string;
}

export interface Printed {
  stream: "stdout" | "stderr" | "note";
  text: string;
}

export interface Ending {
  status: number;
  mistake?: Mistake;
  /** The emitted JavaScript, or what kept the compiler from giving it. */
  text?: string;
}

export type News = { printed: Printed[] } | { progress: RubyProgress } | { started: true } | { ending: Ending };

/** Neither side keeps more characters of output than this. */
export const MOST_OUTPUT = 100_000;
