/** Changes to files that can all be taken back. What is replaced waits in a folder on the same disk. */
import fs from "node:fs";
import path from "node:path";

export class Transaction {
  private readonly undoings: (() => void)[] = [];

  constructor(private readonly scratch: string) {}

  makeFolder(folder: string): void {
    if (fs.mkdirSync(folder, { recursive: true })) this.undoings.push(() => fs.rmSync(folder, { recursive: true, force: true }));
  }

  /** Moves aside whatever is at `target`, then lets `make` put something there. */
  replace(target: string, make?: () => void): void {
    const kept = path.join(this.scratch, `kept-${this.undoings.length}`);
    const existed = fs.lstatSync(target, { throwIfNoEntry: false }) !== undefined;
    if (existed) fs.renameSync(target, kept);
    this.undoings.push(() => {
      fs.rmSync(target, { recursive: true, force: true });
      if (existed) fs.renameSync(kept, target);
    });
    make?.();
  }

  undo(): void {
    for (const undoing of this.undoings.splice(0).reverse()) undoing();
  }
}
