/** A non-ASCII string as a regex sees it: UTF-16 text, with a way between its indexes and byte offsets. */
import type { WideString } from "../../strings.js";
import { decodeLossless, isValid, sequenceLength } from "../utf8.js";

export class Subject {
  readonly text: string;
  readonly valid: boolean;
  private readonly bytes: string;
  // The last position converted. Matches move steadily along a string, so the next one is near.
  private index = 0;
  private offset = 0;

  constructor(string: WideString) {
    this.text = decodeLossless(string);
    this.valid = isValid(string);
    this.bytes = string.bytes;
  }

  /** The index of the character at byte `offset`, or -1 if that is inside a character. */
  indexOf(offset: number): number {
    if (offset < this.offset / 2) this.index = this.offset = 0;
    while (this.offset > offset) this.stepBack();
    while (this.offset < offset) this.stepForward();
    return this.offset === offset ? this.index : -1;
  }

  offsetOf(index: number): number {
    while (this.index > index) this.stepBack();
    while (this.index < index) this.stepForward();
    return this.offset;
  }

  private stepForward(): void {
    const length = sequenceLength(this.bytes, this.offset);
    this.offset += length || 1;
    this.index += length === 4 ? 2 : 1;
  }

  private stepBack(): void {
    const unit = this.text.charCodeAt(this.index - 1);
    const isLowSurrogate = (unit & 0xfc00) === 0xdc00;
    const isPair = isLowSurrogate && (this.text.charCodeAt(this.index - 2) & 0xfc00) === 0xd800;
    this.offset -= isPair ? 4 : unit < 0x80 || isLowSurrogate ? 1 : unit < 0x800 ? 2 : 3;
    this.index -= isPair ? 2 : 1;
  }
}

export function subjectOf(string: WideString): Subject {
  return (string.subject ??= new Subject(string)) as Subject;
}
