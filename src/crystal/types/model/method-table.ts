/** The methods of one side of a type, by name. Those of the library are added when their name is first asked for. */
import type { Method } from "./members.js";

/** Methods that are known by name only. */
export interface WaitingMethods {
  names(): string[];
  named(name: string): Method[] | undefined;
}

export class MethodTable {
  /** In order of definition, redefined ones too. Null says that nothing which waits has the name. */
  private readonly byName = new Map<string, Method[] | null>();
  private waiting: WaitingMethods[] | undefined = undefined;

  get(name: string): Method[] | undefined {
    const known = this.byName.get(name);
    if (known !== undefined || !this.waiting) return known ?? undefined;
    this.byName.set(name, null);
    for (let at = 0; at < this.waiting.length; at++) this.append(name, this.waiting[at].named(name));
    return this.byName.get(name) ?? undefined;
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  add(method: Method): void {
    const { name } = method.def;
    if (!this.get(name)?.push(method)) this.byName.set(name, [method]);
  }

  addWaiting(methods: WaitingMethods): void {
    this.byName.forEach((_, name) => this.append(name, methods.named(name)));
    (this.waiting ??= []).push(methods);
  }

  keys(): string[] {
    const added = [...this.byName.keys()].filter((name) => this.byName.get(name));
    return [...new Set([...(this.waiting ?? []).flatMap((methods) => methods.names()), ...added])];
  }

  /** All but the library's methods that nothing has asked for. */
  known(): Method[] {
    return [...this.byName.values()].flatMap((methods) => methods ?? []);
  }

  private append(name: string, methods: Method[] | undefined): void {
    if (methods && !this.byName.get(name)?.push(...methods)) this.byName.set(name, methods);
  }
}
