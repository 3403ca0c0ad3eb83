/** Turns an ECR template into Crystal that appends to an IO. Errors in embedded code point into the template. */
import { fail } from "../../../source/diagnostic.js";
import { Source } from "../../../source/source.js";
import { toSource } from "../../syntax/index.js";
import type { Invocation } from "../invocation.js";
import { idText, string } from "../values.js";

/** Writes the code into the running macro's output. The call's arguments are the template's path and the IO. */
export function embedTemplate({ interpreter, args }: Invocation): undefined {
  const { output, site, context } = interpreter;
  const [path, io] = [interpreter.evaluate(args[0]), args[1]].map(idText);
  const text = context.program.options.loader.read(path);
  interpreter.sawUserText = true;
  if (text === undefined) return fail(site, `Error opening file with mode 'r': '${path}': No such file or directory`);
  const source = new Source(path, text);

  const writeText = (literal: string): void => {
    if (literal) output.text += `${io} << ${toSource(string(literal))}\n`;
  };
  const writeCode = (start: number, end: number, prints: boolean): void => {
    if (prints) output.text += "(";
    output.origins.push({ start: output.text.length, end: output.text.length + end - start, from: { source, start, end }, exact: true });
    output.text += text.slice(start, end) + (prints ? `\n).to_s(${io})\n` : "\n");
  };

  let position = 0;
  for (let open = text.indexOf("<%"); open >= 0; open = text.indexOf("<%", position)) {
    const trimsBefore: boolean = text[open + 2] === "-";
    const start = open + (trimsBefore ? 3 : 2);
    const close = text.indexOf("%>", start);
    if (close < 0) fail({ source, start: open, end: start }, "Unexpected end of file inside <% ... %>");
    const before = text.slice(position, open);
    position = close + 2;
    if (text[start] === "%") {
      writeText(before + text.slice(open, start) + text.slice(start + 1, position));
      continue;
    }
    writeText(trimsBefore ? withoutIndentation(before) : before);
    const trimsAfter = close > start && text[close - 1] === "-";
    const prints = text[start] === "=";
    if (text[start] !== "#") writeCode(prints ? start + 1 : start, trimsAfter ? close - 1 : close, prints);
    if (trimsAfter) position = afterLineBreak(text, position);
  }
  writeText(text.slice(position));
  return undefined;
}

function withoutIndentation(text: string): string {
  const lastLine = text.lastIndexOf("\n") + 1;
  return text.slice(lastLine).trim() === "" ? text.slice(0, lastLine) : text;
}

/** The start of the next line, unless another tag comes first. */
function afterLineBreak(text: string, position: number): number {
  const nextLine = text.indexOf("\n", position) + 1;
  return nextLine > 0 && !text.slice(position, nextLine).includes("<%") ? nextLine : position;
}
