/** Reads a command's options, and says what is wrong with them. */
import { parseArgs } from "node:util";
import { similarName } from "../crystal/diagnostic.js";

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

  /** The only operand. */
  single(what: string): string {
    if (this.operands.length === 0) this.refuse(`${this.command} needs ${what}`);
    if (this.operands.length > 1) this.refuse(`unexpected argument '${this.operands[1]}'`);
    return this.operands[0];
  }
}

export function parseArguments(command: string, words: string[], own: Record<string, Option>): Arguments {
  const options: Record<string, Option> = { ...own, help: { type: "boolean", short: "h", help: "" } };
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const { values, positionals, tokens } = parseArgs({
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
      given.refuse(`unknown option '${token.rawName}'${similar ? `. Did you mean '--${similar}'?` : ""}`);
    }
    const wantsValue = options[token.name].type === "string";
    if (wantsValue !== (token.value !== undefined)) given.refuse(`${token.rawName} ${wantsValue ? "needs a value" : "takes no value"}`);
  }
  return given;
}
