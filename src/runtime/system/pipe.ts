/** IO.pipe and UNIXSocket.pair, which are queues inside the program, so that a sandbox has them too. */
import { errorFor } from "../../host/errors.js";
import { Stream } from "../../host/stream.js";
import { StreamDescriptor } from "./stream-descriptor.js";

/** As on Linux. */
const CAPACITY = 1 << 16;

class PipeEnd extends Stream {
  readonly descriptor = -1;
  readonly isOutside = false;
  other!: PipeEnd;
  private isClosed = false;

  write(bytes: string): void {
    const { other } = this;
    if (other.isClosed || other.hasEnded) throw errorFor({ code: "EPIPE", message: "the other end has gone" });
    other.received(bytes);
    this.isFull = other.arrived.length > CAPACITY;
  }

  endWriting(): void {
    this.other.ended();
  }

  close(): void {
    this.isClosed = true;
    this.endWriting();
    if (this.other.isFull) this.other.broke("EPIPE");
  }

  protected makeRoom(): void {
    this.other.drained();
  }
}

/** The reading end comes first, unless both do both. */
export function pipe(isDuplex: boolean): StreamDescriptor[] {
  const [first, second] = [new PipeEnd(), new PipeEnd()];
  [first.other, second.other] = [second, first];
  return [
    new StreamDescriptor(isDuplex ? "both" : "reads").attach(first),
    new StreamDescriptor(isDuplex ? "both" : "writes").attach(second),
  ];
}
