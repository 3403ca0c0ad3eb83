/** Reads a command's options, and says what is wrong with them. */
import util from "node:util";
import { similarName } from "../source/diagnostic.js";

export interface Option {
  type: "string" | "boolean";
  short?: string;
  multiple?: boolean;
  /** What the help calls its value. */
  value?: string;
  help: string;
}

/** Wrong use of the command line, which ends with status 2. */
export class UsageError extends Error {
  /** `command` is the one whose help to point at: undefined for the general help, null for none. */
  constructor(
    message: string,
    readonly command?: string | null,
  ) {
    super(message);
  }
}

export class Arguments {
  constructor(
    readonly command: string,
    readonly values: Record<string, string | boolean | (string | boolean)[] | undefined>,
    readonly operands: string[],
    /** What follows `--`. */
    readonly passed: string[],
  ) {}

  flag(name: string): boolean {
    return this.values[name] === true;
  }

  text(name: string): string | undefined {
    return this.values[name] as string | undefined;
  }

  list(name: string): string[] {
    return (this.values[name] ?? []) as string[];
  }

  refuse(message: string): never {
    throw new UsageError(message, this.command);
  }

  /** The first operand, and the words that are the program's. After `--` that operand may start with a dash. */
  program(what: string): [first: string, argv: string[]] {
    const [first = this.refuse(`${this.command} needs ${what}`), ...argv] = [...this.operands, ...this.passed];
    return [first, argv];
  }
}

export function parseArguments(command: string, words: string[], own: Record<string, Option>): Arguments {
  // Node loads its parser at the first use, which costs a millisecond.
  if (!words.some((word) => word.startsWith("-"))) return new Arguments(command, {}, words, []);
  const options: Record<string, Option> = { ...own, help: { type: "boolean", short: "h", help: "" } };
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const { values, positionals, tokens } = util.parseArgs({
    args: words.slice(0, end),
    options,
    strict: false,
    allowPositionals: true,
    tokens: true,
  });
  const given = new Arguments(command, values, positionals, words.slice(end + 1));
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    if (!Object.hasOwn(options, token.name)) {
      const names = Object.keys(options);
      const similar =
        similarName(token.name, names) ?? names.find((name) => token.name.length > 1 && name.startsWith(token.name.slice(0, 3)));
      const passing = command === "run" || command === "eval" ? ". The program's own options go after '--'" : "";
      given.refuse(`unknown option '${token.rawName}'${similar ? `. Did you mean '--${similar}'?` : passing}`);
    }
    if (options[token.name].type === "boolean") {
      if (token.value !== undefined) given.refuse(`${token.rawName} takes no value`);
    } else if (!token.value || (!token.inlineValue && token.value.startsWith("--"))) {
      given.refuse(`${token.rawName} needs a value`);
    }
  }
  return given;
}
