/** The options of `Anyolite::RbRefTable`, which all of a program's interpreters share. */
export class TableOptions {
  private readonly active = new Set(["warnings", "pedantic"]);

  has(option: string): boolean {
    return this.active.has(option);
  }

  switch(option: string, on: boolean): null {
    if (on) this.active.add(option);
    else this.active.delete(option);
    return null;
  }
}
