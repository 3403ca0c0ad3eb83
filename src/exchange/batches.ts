/** A block whose owner can take many yields in one message. */
import type { Conversation, Outcome } from "./conversation.js";
import { type CopyDepth, type Keywords, Reference, type ReferenceKind } from "./references.js";
import type { Value } from "./values.js";

export class BatchedBlock extends Reference {
  readonly language = "ruby";
  readonly className = "Proc";
  /** Once set, yields go one at a time. */
  isRewound = false;
  private onRewind: ((taken: number) => void) | undefined;

  constructor(
    private readonly block: Reference,
    private readonly sendBatch: (yields: Value[][]) => Conversation,
  ) {
    super();
  }

  override get kind(): ReferenceKind {
    return "callable";
  }

  send(name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Outcome {
    return this.block.send(name, args, keywords, block, result);
  }

  /** `onRewind` runs at once if the owner stops short, with the number of yields that the block has had since the call began. */
  *callEach(yields: Value[][], onRewind: (taken: number) => void): Conversation<void> {
    this.onRewind = onRewind;
    try {
      yield* this.sendBatch(yields);
    } finally {
      this.onRewind = undefined;
    }
  }

  rewind(taken: number): void {
    if (this.isRewound) return;
    this.isRewound = true;
    this.onRewind?.(taken);
  }
}
