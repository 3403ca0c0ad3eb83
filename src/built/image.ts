/** The image inside a module that `zoisite build` has written. All in this folder runs there, and not in zoisite itself. */
import type { Host } from "../host/host.js";
import type { Evaluated } from "../host/toolchain.js";
import type { Additions, Script, SiteTable, Step } from "../image/format.js";
import { nameIn } from "../image/questions.js";
import { RunningImage } from "../program/running-image.js";
import type { Linkage } from "../program/running-image.js";
import type { Compiled, RuntimeContext } from "../runtime/context.js";

/** A script's source is in the module as code, from `start` on. */
export interface BuiltScript extends Pick<Script, "id" | "imports" | "functions"> {
  start: number;
  length: number;
  /** JSON. */
  sites: string;
}

export interface BuiltStep extends Omit<Step, "additions"> {
  additions: Omit<Additions, "scripts"> & { scripts?: BuiltScript[] };
}

export interface BuiltModule {
  url: string;
  flags: string[];
  steps: BuiltStep[];
  /** By the id of their scripts. */
  definitions: Evaluated["define"][];
}

/** A program that is ready to run. */
export interface Opened {
  context: RuntimeContext;
  main: Compiled;
}

const NO_SITES: SiteTable = { offsets: [], innermost: [], frames: [], names: [] };

/** The module's steps, and what gives the code of each of their scripts. */
export function unpack({ url, steps, definitions }: BuiltModule): [Step[], Map<Script, Evaluated>] {
  const evaluated = new Map<Script, Evaluated>();
  const scriptOf = ({ start, length, sites, ...plain }: BuiltScript): Script => {
    const define = definitions[plain.id];
    const script = {
      ...plain,
      get source(): string {
        return `(${String(define)})`;
      },
      // Once a bundler has rewritten the module, the offsets would name the wrong lines.
      sites: (): SiteTable => (script.source.length === length ? (JSON.parse(sites) as SiteTable) : NO_SITES),
    };
    evaluated.set(script, { file: url, start, define });
    return script;
  };
  return [steps.map((step) => ({ ...step, additions: { ...step.additions, scripts: step.additions.scripts?.map(scriptOf) } })), evaluated];
}

function lacking(question: string): Error {
  const [request] = nameIn(question) === "call" ? (JSON.parse(question.slice("call".length)) as { label: string }[]) : [];
  const subject = request ? `this call of ${request.label}` : `what this needs ('${nameIn(question)}')`;
  return new Error(`${subject} was not compiled into the built module, which holds no compiler`);
}

/** With no compiler, nothing can go out of date, so all the steps are applied at once. The last is the load. */
export function openAlone(module: BuiltModule, host: Host, linkage: Omit<Linkage, "evaluate">): Opened {
  const [steps, evaluated] = unpack(module);
  const source = {
    stepsTo(question: string): Step[] {
      if (steps.length === 0) throw lacking(question);
      return steps.splice(0);
    },
    failureOf: ({ question }: Step): Error => lacking(question),
  };
  const context = new RunningImage(host, module.flags, source, { ...linkage, evaluate: (script) => evaluated.get(script)! });
  return { context, main: context.entry(context.ask("load", [])) };
}
