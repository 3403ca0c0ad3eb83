/** What others ask of Ruby, and the References through which they ask it. */
import {
  BY_COPY,
  type Conversation,
  type CopyDepth,
  driveBlocking,
  type Keywords,
  type Likeness,
  likenessOf,
  Reference,
  type ReferenceKind,
  refusal,
  SelfServing,
  type Value,
} from "../exchange/index.js";
import type { VALUE } from "./machine.js";

/** A VM as its objects see it. It outlives the VM's memory, which they must not keep alive. */
export interface RubyPeer {
  owns(reference: Reference): reference is RubyObject;
  perform(request: SendRequest): Conversation;
  /** Calls a method of Zoisite::VM. */
  callHelper(name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Conversation;
  performNested(request: SendRequest): Value;
  copyOf(object: RubyObject, depth: CopyDepth): Value;
  classNameOf(object: RubyObject): string;
}

export class SendRequest extends SelfServing {
  constructor(
    readonly peer: RubyPeer,
    readonly receiver: Value,
    readonly name: string,
    readonly args: Value[],
    readonly keywords: Keywords | undefined,
    readonly block: Reference | undefined,
    readonly result: CopyDepth,
  ) {
    super();
  }

  serveBlocking(): Value {
    return this.peer.performNested(this);
  }
}

export class YieldRequest extends SelfServing {
  constructor(
    readonly block: BorrowedBlock,
    readonly args: Value[],
    readonly result: CopyDepth,
  ) {
    super();
  }

  serveBlocking(): never {
    throw refusal("LocalJumpError", "a block was called from outside the call that it was given to", "ruby");
  }
}

export class RubyObject extends Reference {
  readonly language = "ruby";
  /** During a collection, what this object keeps alive in Ruby's heap. */
  reaches: unknown;

  constructor(
    readonly peer: RubyPeer,
    readonly address: VALUE,
    private readonly ownKind: ReferenceKind,
  ) {
    super();
    this.reaches = undefined;
  }

  override get kind(): ReferenceKind {
    return this.ownKind;
  }

  get className(): string {
    return this.peer.classNameOf(this);
  }

  send(name: string, args: Value[], keywords?: Keywords, block?: Reference, result = BY_COPY): Conversation {
    return this.peer.perform(new SendRequest(this.peer, this, name, args, keywords, block, result));
  }

  override sendOffered(name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Conversation {
    return this.peer.callHelper("send_offered", [this, Symbol.for(name), ...args], keywords, block, result);
  }

  override callWithin(scope: Value, args: Value[], result: CopyDepth): Conversation {
    return this.peer.callHelper("call_within", [this, scope, ...args], undefined, undefined, result);
  }

  override likeness(offered: boolean): Likeness | undefined {
    return this.kind === "object" ? likenessOf(driveBlocking(this.peer.callHelper("likeness", [this, offered]))) : undefined;
  }

  override copy(depth = BY_COPY): Value {
    return this.peer.copyOf(this, depth);
  }
}

/** The block of a call in progress. Ruby only yields to it, so it needs neither a Proc nor a handle. */
export class BorrowedBlock extends Reference {
  get language(): "ruby" {
    return "ruby";
  }

  get className(): string {
    return "Proc";
  }

  override get kind(): ReferenceKind {
    return "callable";
  }

  send(name: string, args: Value[], _keywords?: Keywords, _block?: Reference, result?: CopyDepth): Conversation {
    if (name !== "call") throw refusal("NoMethodError", `undefined method '${name}' for a block that is only yielded to`, "ruby");
    return this.call(args, result);
  }

  override *call(args: Value[], result = BY_COPY): Conversation {
    return (yield this.callRequest(args, result)) as Value;
  }

  override callRequest(args: Value[], result: CopyDepth): YieldRequest {
    return new YieldRequest(this, args, result);
  }
}
