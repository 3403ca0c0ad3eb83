/** Shows the latest of what a program has printed, as text and nothing else. */
import { MOST_OUTPUT, type Printed } from "./messages.js";

const MOST_PIECES = 1000;
const MOST_LINES = 2000;

function lastLines(text: string, count: number): [kept: string, lines: number] {
  const lines = text.split("\n");
  return [lines.slice(-count - 1).join("\n"), Math.min(lines.length - 1, count)];
}

export class OutputLog {
  private pieces: Printed[] = [];
  private hasDropped = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private drawMs = 0;

  constructor(private readonly element: HTMLElement) {}

  clear(): void {
    [this.pieces, this.hasDropped] = [[], false];
    this.draw();
  }

  add(printed: Printed[]): void {
    this.pieces.push(...printed);
    // Drawing takes at most a fifth of the page's time.
    this.timer ??= setTimeout(() => this.draw(), 16 + 4 * this.drawMs);
  }

  draw(): void {
    const { element } = this;
    const start = performance.now();
    clearTimeout(this.timer);
    this.timer = undefined;
    this.dropOldest();
    const follows = element.scrollTop + element.clientHeight >= element.scrollHeight - 8;
    const note: Printed[] = this.hasDropped ? [{ stream: "note", text: "(earlier output is left out)\n" }] : [];
    const spanOf = ({ stream, text }: Printed): Node =>
      Object.assign(document.createElement("span"), { className: stream, textContent: text });
    element.replaceChildren(...[...note, ...this.pieces].map(spanOf));
    if (follows) element.scrollTop = element.scrollHeight;
    this.drawMs = performance.now() - start;
  }

  private dropOldest(): void {
    const kept: Printed[] = [];
    let [characters, lines] = [MOST_OUTPUT, MOST_LINES];
    for (const { stream, text } of this.pieces.toReversed()) {
      const isFull = characters <= 0 || lines <= 0 || kept.length === MOST_PIECES;
      const [part, lineCount] = isFull ? ["", 0] : lastLines(text.slice(-characters), lines);
      this.hasDropped ||= part.length < text.length;
      if (isFull) break;
      kept.push({ stream, text: part });
      characters -= part.length;
      lines -= lineCount;
    }
    this.pieces = kept.reverse();
  }
}
