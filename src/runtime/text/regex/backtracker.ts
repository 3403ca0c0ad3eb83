/**
 * Runs the patterns that JavaScript's engine cannot: recursion, conditionals, `\K` and the like.
 * The tree becomes a list of steps, and untried alternatives wait on a stack of their own, so long subjects are safe.
 */
import { Fault } from "../../fault.js";
import { clusterLength } from "../split.js";
import { anchorSource, setSource } from "./translator.js";
import { lengthRange, type Condition, type Node, type ParsedPattern } from "./tree.js";

const MOST_STEPS = 200_000;
/** As PCRE2's default match limit: counted for each starting position. */
const MOST_BACKTRACKS = 10_000_000;

interface GroupCall {
  readonly group: number;
  readonly returnTo: number;
  readonly at: number;
  readonly slots: readonly number[];
  readonly caller: GroupCall | null;
}

/** One way of matching. `slots` is replaced rather than changed, so a copy of a thread is cheap. */
interface Thread {
  next: number;
  at: number;
  slots: readonly number[];
  call: GroupCall | null;
}

/** Advances a thread; false if it fails. `waiting` takes the alternatives to try after it. */
type Step = (thread: Thread, waiting: Thread[]) => boolean;

/** A thread with this as its next step has matched. */
const MATCHED = -1;

function matchError(problem: string): never {
  throw new Fault("Regex::Error", `Regex match error: ${problem}`);
}

function store(thread: Thread, slot: number, value: number): true {
  const slots = thread.slots.slice();
  slots[slot] = value;
  thread.slots = slots;
  return true;
}

export class Backtracker {
  private readonly steps: Step[] = [];
  private readonly groupEntries: number[] = [];
  /** Each group has a start and an end slot; the later slots are scratch. */
  private slotCount: number;
  private readonly keptStart: number;
  private text = "";
  private searchStart = 0;
  private backtracks = 0;

  constructor(
    pattern: ParsedPattern,
    private readonly unicode: boolean,
  ) {
    this.keptStart = 2 * (pattern.groupCount + 1);
    this.slotCount = this.keptStart + 1;
    this.add({ kind: "capture", index: 0, body: pattern.root });
    this.addFinish();
  }

  /** The start and end of each group, or -1 for one that is unset. */
  search(text: string, from: number, anchored: boolean, endAnchored: boolean): number[] | null {
    this.text = text;
    this.searchStart = from;
    const slots = new Array<number>(this.slotCount).fill(-1);
    for (let at = from; at <= (anchored ? from : text.length); at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) {
      this.backtracks = 0;
      const found = this.run({ next: 0, at, slots, call: null }, endAnchored ? text.length : -1);
      if (!found) continue;
      const spans = found.slots.slice(0, this.keptStart);
      if (found.slots[this.keptStart] >= 0) spans[0] = found.slots[this.keptStart];
      return spans;
    }
    return null;
  }

  private run(first: Thread, requiredEnd: number): Thread | undefined {
    const waiting = [first];
    for (let thread = waiting.pop(); thread; thread = waiting.pop()) {
      if (++this.backtracks > MOST_BACKTRACKS) matchError("match limit exceeded");
      while (thread.next !== MATCHED && this.steps[thread.next++](thread, waiting));
      if (thread.next === MATCHED && (requiredEnd < 0 || thread.at === requiredEnd)) return thread;
    }
    return undefined;
  }

  private add(node: Node): void {
    if (this.steps.length > MOST_STEPS) matchError("regular expression is too large");
    switch (node.kind) {
      case "set":
        return this.addNative(setSource(node, this.unicode));
      case "anchor":
        return this.addNative(anchorSource(node.anchor, this.unicode));
      case "sequence":
        return node.items.forEach((item) => this.add(item));
      case "choice":
        return this.addChoice(node.items);
      case "capture":
        return this.addCapture(node.index, node.body);
      case "repeat":
        return this.addRepeat(node);
      case "backreference":
        return this.addBackreference(node.reference.groups, node.caseless);
      case "call":
        return this.addCall(node.reference.groups[0]);
      case "conditional":
        return this.addConditional(node.condition, node.items);
      case "atomic":
      case "look":
        return void this.steps.push(this.isolated(node));
      case "keep":
        return void this.steps.push((thread) => store(thread, this.keptStart, thread.at));
      case "searchStart":
        return void this.steps.push((thread) => thread.at === this.searchStart);
      case "grapheme":
        return void this.steps.push((thread) => thread.at < this.text.length && (thread.at += clusterLength(this.text, thread.at)) > 0);
    }
  }

  private addFinish(): void {
    this.addJump().to = MATCHED;
  }

  /** The target is set by the caller, once it is known. */
  private addJump(when: (thread: Thread) => boolean = () => true): { to: number } {
    const target = { to: 0 };
    this.steps.push((thread) => {
      if (when(thread)) thread.next = target.to;
      return true;
    });
    return target;
  }

  /** Tries both the following step and the target. */
  private addFork(targetFirst: boolean): { to: number } {
    const target = { to: 0 };
    this.steps.push((thread, waiting) => {
      waiting.push({ next: targetFirst ? thread.next : target.to, at: thread.at, slots: thread.slots, call: thread.call });
      if (targetFirst) thread.next = target.to;
      return true;
    });
    return target;
  }

  private addNative(source: string): void {
    const pattern = new RegExp(source, "vy");
    this.steps.push((thread) => {
      pattern.lastIndex = thread.at;
      if (!pattern.test(this.text)) return false;
      thread.at = pattern.lastIndex;
      return true;
    });
  }

  private addChoice(items: Node[]): void {
    const exits = items.slice(0, -1).map((item) => {
      const otherwise = this.addFork(false);
      this.add(item);
      const exit = this.addJump();
      otherwise.to = this.steps.length;
      return exit;
    });
    this.add(items[items.length - 1]);
    for (const exit of exits) exit.to = this.steps.length;
  }

  private addCapture(group: number, body: Node): void {
    const opened = this.slotCount++;
    this.groupEntries[group] ??= this.steps.length;
    this.steps.push((thread) => store(thread, opened, thread.at));
    this.add(body);
    this.steps.push((thread) => {
      const { call } = thread;
      if (call?.group !== group) return store(thread, 2 * group, thread.slots[opened]) && store(thread, 2 * group + 1, thread.at);
      // What a called group captured is forgotten when it returns.
      thread.next = call.returnTo;
      thread.slots = call.slots;
      thread.call = call.caller;
      return true;
    });
  }

  private addCall(group: number): void {
    this.steps.push((thread) => {
      for (let call = thread.call; call?.at === thread.at; call = call.caller) {
        if (call.group === group) matchError("nested recursion at the same subject position");
      }
      thread.call = { group, returnTo: thread.next, at: thread.at, slots: thread.slots, caller: thread.call };
      thread.next = this.groupEntries[group];
      return true;
    });
  }

  private addRepeat({ min, max, lazy, body }: Extract<Node, { kind: "repeat" }>): void {
    const exits: { to: number }[] = [];
    const required = max === Infinity ? min - 1 : min;
    for (let turn = 0; turn < required; turn++) this.add(body);
    if (max === Infinity) {
      if (min === 0) exits.push(this.addFork(lazy));
      const turnStart = this.slotCount++;
      const loop = this.steps.push((thread) => store(thread, turnStart, thread.at)) - 1;
      this.add(body);
      // A turn that matched nothing is the last.
      exits.push(this.addJump((thread) => thread.slots[turnStart] === thread.at));
      this.addFork(!lazy).to = loop;
    } else if (max === 0) {
      // The body is still needed, since a group in it may be called.
      exits.push(this.addJump());
      this.add(body);
    }
    for (let turn = min; max !== Infinity && turn < max; turn++) {
      exits.push(this.addFork(lazy));
      this.add(body);
    }
    for (const exit of exits) exit.to = this.steps.length;
  }

  private addBackreference(groups: number[], caseless: boolean): void {
    this.steps.push((thread) => {
      const group = groups.find((each) => thread.slots[2 * each] >= 0);
      if (group === undefined) return false;
      const wanted = this.text.slice(thread.slots[2 * group], thread.slots[2 * group + 1]);
      const found = this.text.slice(thread.at, (thread.at += wanted.length));
      return caseless ? found.toLowerCase() === wanted.toLowerCase() : found === wanted;
    });
  }

  private addConditional(condition: Condition, [yes, no]: [Node, Node]): void {
    const holds = this.conditionTest(condition);
    const otherwise = this.addJump((thread) => !holds(thread));
    this.add(yes);
    const exit = this.addJump();
    otherwise.to = this.steps.length;
    this.add(no);
    exit.to = this.steps.length;
  }

  private conditionTest(condition: Condition): (thread: Thread) => boolean {
    if (condition.kind === "assertion") return this.isolated(condition.node);
    const groups = condition.reference?.groups;
    if (condition.kind === "recursing") return ({ call }) => call !== null && (!groups || groups.includes(call.group));
    return ({ slots }) => condition.reference.groups.some((group) => slots[2 * group] >= 0);
  }

  /** An atomic group or a lookaround: its body runs apart, and only its first match counts. */
  private isolated(node: Node): (thread: Thread) => boolean {
    const body = "body" in node ? node.body : node;
    const past = this.addJump();
    const next = this.steps.length;
    this.add(body);
    this.addFinish();
    past.to = this.steps.length;

    const { behind = false, negated = false } = node.kind === "look" ? node : {};
    const reach = behind ? 2 * lengthRange(body)[1] : 0;
    return (thread) => {
      let found: Thread | undefined;
      for (let at = thread.at; !found && at >= Math.max(thread.at - reach, 0); at--) {
        found = this.run({ next, at, slots: thread.slots, call: thread.call }, behind ? thread.at : -1);
      }
      if (!found || negated) return !found === negated;
      thread.slots = found.slots;
      if (node.kind === "atomic") thread.at = found.at;
      return true;
    };
  }
}
