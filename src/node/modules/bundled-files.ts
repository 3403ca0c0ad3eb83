/** The Crystal sources that go into a bundle, so that it runs where they are not. Paths are relative to the working directory. */
import path from "node:path";
import type { SourceLoader } from "../../source/source.js";

/** Null is a file or folder that was looked for and missing. */
export interface FileRecord {
  read: [path: string, text: string | null][];
  list: [path: string, entries: ReturnType<SourceLoader["list"]> | null][];
}

export class BundledFiles {
  /** Answers from the record, and otherwise from the disk. */
  readonly loader: SourceLoader;
  private readonly texts = new Map<string, FileRecord["read"][0][1]>();
  private readonly folders = new Map<string, FileRecord["list"][0][1]>();

  /** With `records`, what comes from the disk joins the record. */
  constructor(disk: SourceLoader, folder: string, records = false) {
    const through = <T>(known: Map<string, T | null>, ask: (file: string) => T | undefined) => {
      return (file: string): T | undefined => {
        if (disk.library.contains(path.resolve(folder, file))) return ask(file);
        const key = path.relative(folder, path.resolve(folder, file)).replaceAll(path.sep, "/");
        if (known.has(key)) return known.get(key) ?? undefined;
        const found = ask(file);
        if (records) known.set(key, found ?? null);
        return found;
      };
    };
    this.loader = { ...disk, read: through(this.texts, (file) => disk.read(file)), list: through(this.folders, (file) => disk.list(file)) };
  }

  get record(): FileRecord {
    return { read: [...this.texts], list: [...this.folders] };
  }

  add({ read, list }: FileRecord): void {
    for (const [file, text] of read) this.texts.set(file, text);
    for (const [folder, entries] of list) this.folders.set(folder, entries);
  }
}
