/** Objects of the boot scripts, and names, that JavaScript uses directly. */
import type { Machine, VALUE } from "../machine.js";
import { LOW_MEMORY } from "../wasm/constants.js";

export class Known {
  readonly vmModule: VALUE;
  readonly remoteClass: VALUE;
  readonly remoteEnumerableClass: VALUE;
  readonly rangeClass: VALUE;
  readonly setClass: VALUE;
  readonly timeClass: VALUE;
  private readonly ids = new Map<string, number>();

  constructor(private readonly machine: Machine) {
    const find = (path: string): VALUE => machine.c.rb_path2class(this.scratchText(path));
    this.vmModule = find("Zoisite::VM");
    this.remoteClass = find("Zoisite::Remote");
    this.remoteEnumerableClass = find("Zoisite::RemoteEnumerable");
    this.rangeClass = find("Range");
    this.setClass = find("Set");
    this.timeClass = find("Time");
  }

  /** The ID of a name that the boot scripts use, so that looking it up allocates nothing. */
  id(name: string): number {
    let id = this.ids.get(name);
    if (id === undefined) this.ids.set(name, (id = this.machine.c.rb_intern(this.scratchText(name))));
    return id;
  }

  /** One C call of a method of Zoisite::VM, with the current block if `passBlock`. */
  callVm(name: string, args: VALUE[], passBlock = false): VALUE {
    const { c, memory } = this.machine;
    const id = this.id(name);
    for (let index = 0; index < args.length; index++) memory.setWord(ARGUMENTS + 4 * index, args[index]);
    return (passBlock ? c.rb_funcall_passing_block : c.rb_funcallv)(this.vmModule, id, args.length, ARGUMENTS);
  }

  private scratchText(text: string): number {
    return this.machine.memory.setCString(LOW_MEMORY.scratch, text);
  }
}

const ARGUMENTS = LOW_MEMORY.scratch + 256;
