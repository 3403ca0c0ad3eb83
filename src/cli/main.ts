/** The command line's entry point: picks the command, runs it, and reports whatever stopped it. */
import fs from "node:fs";
import { similarName } from "../crystal/diagnostic.js";
import { UsageError, parseArguments } from "./arguments.js";
import { COMMANDS, commandHelp, generalHelp, version } from "./commands.js";
import { report } from "./report.js";

function print(text: string): number {
  fs.writeSync(1, `${text}\n`);
  return 0;
}

function unknownCommand(word: string): never {
  const similar = similarName(word, COMMANDS.keys());
  throw new UsageError(`unknown ${word.startsWith("-") ? "option" : "command"} '${word}'${similar ? `. Did you mean '${similar}'?` : ""}`);
}

async function main(words: string[]): Promise<number> {
  const [first, ...rest] = words;
  if (first === undefined) throw new UsageError(`no command given\n\n${generalHelp()}`, null);
  if (first === "--version" || first === "-v" || first === "version") return print(`zoisite ${version()}`);
  if (first === "--help" || first === "-h" || first === "help") {
    return print(rest.length === 0 ? generalHelp() : COMMANDS.has(rest[0]) ? commandHelp(rest[0]) : unknownCommand(rest[0]));
  }
  const namesFile =
    first === "-" || /\.(cr|rb)$/.test(first) || (!COMMANDS.has(first) && fs.statSync(first, { throwIfNoEntry: false })?.isFile());
  const name = namesFile ? "run" : first;
  const command = COMMANDS.get(name) ?? unknownCommand(first);
  const given = parseArguments(name, namesFile ? words : rest, command.options);
  return given.flag("help") ? print(commandHelp(name)) : (await command.load()).default(given);
}

void main(process.argv.slice(2))
  .catch(report)
  .then((status) => process.exit(status));
