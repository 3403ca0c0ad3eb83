/** Notices when printing or cloning comes back to an object that it is already inside. */
const inProgress = new Map<symbol, WeakSet<object>>();
const unfinishedClones = new WeakMap<object, object>();

/** Marks `method` as running on `object`; false if it already is. */
export function enter(object: object, method: symbol): boolean {
  let objects = inProgress.get(method);
  if (!objects) inProgress.set(method, (objects = new WeakSet()));
  if (objects.has(object)) return false;
  objects.add(object);
  return true;
}

export function leave(object: object, method: symbol): void {
  inProgress.get(method)?.delete(object);
}

/** The copy of `original` that is under way; if there is none, `copy` becomes it. */
export function startClone(original: object, copy: object): object | null {
  const unfinished = unfinishedClones.get(original);
  if (!unfinished) unfinishedClones.set(original, copy);
  return unfinished ?? null;
}

export function finishClone(original: object): void {
  unfinishedClones.delete(original);
}
