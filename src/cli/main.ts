/** The command line's entry point: picks the command, runs it, and reports whatever stopped it. */
import { similarName } from "../source/diagnostic.js";
import { packageVersion } from "../host/node/package-folder.js";
import { UsageError, parseArguments } from "./arguments.js";
import { COMMANDS, commandHelp, generalHelp } from "./commands.js";
import { ON_DEEP_STACK } from "../host/node/deep-stack.js";
import { print, report } from "./report.js";
import { isOwnScript, namesProgram } from "./sources.js";

function answer(text: string): number {
  print(text);
  return 0;
}

function unknownCommand(word: string): never {
  const isOption = word.startsWith("-");
  const similar = isOption ? similarName(word, ["--help", "--version"]) : similarName(word, [...COMMANDS.keys(), "help", "version"]);
  throw new UsageError(`unknown ${isOption ? "option" : "command"} '${word}'${similar ? `. Did you mean '${similar}'?` : ""}`);
}

/** Spells out the short forms of `run`. */
function inFull(words: string[]): string[] {
  const [first, ...rest] = words;
  if (COMMANDS.has(first)) return words;
  if (isOwnScript(first)) return ["run", first, "--", ...rest];
  return (first.startsWith("-") ? words : [first]).some(namesProgram) ? ["run", ...words] : unknownCommand(first);
}

async function main(words: string[]): Promise<number> {
  if (words[0] === ON_DEEP_STACK) return words.length > 1 ? main(words.slice(1)) : (await import("./crystal-program.js")).runHandedOver();
  const [first, topic] = words;
  if (first === undefined) throw new UsageError(`no command given\n\n${generalHelp()}`, null);
  if (["--version", "-v", "version"].includes(first)) return answer(`zoisite ${packageVersion()}`);
  if (["--help", "-h", "help"].includes(first)) {
    return answer(topic === undefined ? generalHelp() : COMMANDS.has(topic) ? commandHelp(topic) : unknownCommand(topic));
  }
  const [name, ...rest] = inFull(words);
  const command = COMMANDS.get(name)!;
  const given = parseArguments(name, rest, command.options);
  return given.flag("help") ? answer(commandHelp(name)) : (await command.load()).default(given);
}

void main(process.argv.slice(2))
  .catch(report)
  .then((status) => process.exit(status));
