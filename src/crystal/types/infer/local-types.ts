/**
 * The type of each local at one point of the code.
 *
 * Every branch takes a copy, so copies share their pages until one is written, and comparing two skips the pages
 * that they still share. That keeps a branch cheap in a method with thousands of locals.
 */
import type { Type } from "../model/types.js";
import type { Local } from "./flow.js";

type Page = readonly (Type | undefined)[];

const PAGE_BITS = 6;
const PAGE_MASK = (1 << PAGE_BITS) - 1;
const EMPTY: readonly never[] = [];

export class LocalTypes {
  /** `locals` is shared by all the copies, and holds each local at its `index`. */
  constructor(
    readonly locals: Local[] = [],
    private pages: readonly (Page | undefined)[] = EMPTY,
  ) {}

  copy(): LocalTypes {
    return new LocalTypes(this.locals, this.pages);
  }

  get({ index }: Local): Type | undefined {
    return this.pages[index >> PAGE_BITS]?.[index & PAGE_MASK];
  }

  set(local: Local, type: Type): void {
    if (this.get(local) === type) return;
    const pages = this.pages.slice();
    const page = (pages[local.index >> PAGE_BITS] ?? EMPTY).slice();
    page[local.index & PAGE_MASK] = type;
    pages[local.index >> PAGE_BITS] = page;
    this.pages = pages;
  }

  /** Visits each local that has another type, or none, in `other`. The visitor may change either side. */
  compare(other: LocalTypes, visit: (local: Local, own: Type | undefined, others: Type | undefined) => void): void {
    const { pages } = this;
    const otherPages = other.pages;
    if (pages === otherPages) return;
    for (let number = 0; number < pages.length || number < otherPages.length; number++) {
      if (pages[number] === otherPages[number]) continue;
      const own = pages[number] ?? EMPTY;
      const others = otherPages[number] ?? EMPTY;
      for (let at = 0; at < own.length || at < others.length; at++) {
        if (own[at] !== others[at]) visit(this.locals[(number << PAGE_BITS) + at], own[at], others[at]);
      }
    }
  }

  forEach(visit: (local: Local, type: Type) => void): void {
    this.compare(new LocalTypes(), (local, type) => visit(local, type!));
  }
}
