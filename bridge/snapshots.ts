/** The methods `snapshot` and `restore`, by which the bridge of a forked client takes a copy of its parent's objects. */
import { HeapReader, notCopied } from "../src/crystal-peer/copying/restoring.js";
import { HeapWriter } from "../src/crystal-peer/copying/saving.js";
import type { Heap, Item } from "../src/crystal-peer/copying/heap.js";
import { type Outcome, Reference, type ReferenceKind, refusal, type Value } from "../src/exchange/index.js";
import { decodeValue, encodeValue } from "./codec.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import type { Link } from "./link.js";
import type { NumberedPrograms } from "./programs.js";
import { RemoteReference } from "./remote-objects.js";

/** The parent's bridge goes on handing out ids until the fork. They must not come to mean other objects here. */
const IDS_SKIPPED = 2 ** 32;

interface Snapshot {
  heaps: [program: number, heap: Heap][];
  /** One that has no `place` belongs to no numbered program. */
  handles: { id: number; count: number; className: string; place?: [program: number, type: number, value: Item] }[];
  nextId: number;
}

interface SavedPeer {
  $peer: number;
  className: string;
  kind: ReferenceKind;
}

class NotCopied extends Reference {
  readonly language = "crystal";

  constructor(private readonly name: string) {
    super();
  }

  get className(): string {
    return `${this.name} that was not copied from before the fork`;
  }

  send(): Outcome {
    throw refusal("RuntimeError", notCopied(this.name));
  }
}

/** Only data and the client's own objects are the same in the other process. */
function saveValue(value: Value): unknown {
  let isPortable = true;
  const json = encodeValue(value, (reference): SavedPeer | null => {
    if (reference instanceof RemoteReference) return { $peer: reference.id, className: reference.className, kind: reference.kind };
    isPortable = false;
    return null;
  });
  return isPortable ? json : undefined;
}

export function takeSnapshot(link: Link, programs: NumberedPrograms): string {
  const writers = Array.from(programs.entries(), ([number, { view }]) => [number, new HeapWriter(view, saveValue)] as const);
  const placeOf = (reference: Reference): Snapshot["handles"][number]["place"] => {
    for (const [number, writer] of writers) {
      const saved = writer.saveReference(reference);
      if (saved) return [number, ...saved];
    }
    return undefined;
  };
  const handles = Array.from(link.exported.entries(), ({ id, count, object }) => ({
    id,
    count,
    className: object.className,
    place: placeOf(object),
  }));
  const heaps = writers.map(([number, writer]): [number, Heap] => [number, writer.finish()]);
  return JSON.stringify({ heaps, handles, nextId: link.exported.nextId } satisfies Snapshot);
}

function parsed(state: string): Snapshot {
  try {
    const snapshot = JSON.parse(state) as Snapshot;
    if (Array.isArray(snapshot.heaps) && Array.isArray(snapshot.handles) && Number.isSafeInteger(snapshot.nextId)) return snapshot;
  } catch {
    // It is refused below.
  }
  throw new ProtocolError(INVALID_PARAMS, "invalid params: state: expected what `snapshot` gave");
}

/** Gives the ids of the client's objects that the copy holds, each of which counts as sent once. */
export function restoreSnapshot(link: Link, programs: NumberedPrograms, state: string): number[] {
  const { heaps, handles, nextId } = parsed(state);
  if (link.exported.size > 0) throw new ProtocolError(INVALID_PARAMS, "restore must come before any object has crossed");
  const peers = new Map<number, Reference>();
  const loadValue = (json: unknown): Value =>
    decodeValue(json, (_, saved) => {
      const { $peer: id, className, kind } = saved as unknown as SavedPeer;
      if (!peers.has(id)) peers.set(id, link.imported.arrive(id, { className, kind, language: "ruby" }));
      return peers.get(id)!;
    });
  const loaded = new Map(programs.entries());
  const readers = new Map(
    heaps.flatMap(([number, heap]) =>
      loaded.has(number) ? [[number, new HeapReader(loaded.get(number)!.view, heap, loadValue)] as const] : [],
    ),
  );
  for (const { id, count, className, place } of handles) {
    const reference = place && readers.get(place[0])?.reference([place[1], place[2]]);
    link.exported.put(id, reference ?? new NotCopied(className), count);
  }
  link.exported.nextId = nextId + IDS_SKIPPED;
  return [...peers.keys()];
}
