/** How a guest walks a JavaScript iterable: it asks for a function, and calls that for each element. */

/** The method that gives the function. No property can be meant by it. */
export const ITERATE = "<iterate>";

/** The method that tells whether the iterable has a member of its own for a method of Enumerable. */
export const HAS_OWN = "<has>";

const ITERATOR_PROTOTYPE = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]())) as object;

/** Newer engines give every iterator a lazy `map`, `take` and so on. A guest must see the same on all. */
export const isIteratorHelper = (object: object, key: string): boolean =>
  Object.hasOwn(ITERATOR_PROTOTYPE, key) && Reflect.get(object, key) === Reflect.get(ITERATOR_PROTOTYPE, key);

type Step = [element: unknown] | null;

export const isIterable = (object: object): boolean => Symbol.iterator in object || Symbol.asyncIterator in object;

/** The function gives `[element]`, or null at the end. Called with true, it ends an iteration that is unfinished. */
export function pullFrom(iterable: object): (stop?: boolean) => Step | Promise<Step> {
  const isAsync = !(Symbol.iterator in iterable);
  const iterator = isAsync
    ? (iterable as AsyncIterable<unknown>)[Symbol.asyncIterator]()
    : (iterable as Iterable<unknown>)[Symbol.iterator]();
  /** As in `for...of`, an iterator that has ended or thrown is not told to return. */
  let isOpen = true;
  const stepOf = ({ done, value }: IteratorResult<unknown>): Step => {
    isOpen = !done;
    return done ? null : [value];
  };
  return (stop = false) => {
    if (!isOpen) return null;
    isOpen = false;
    const result = stop ? iterator.return?.() : iterator.next();
    const finish = (settled: unknown): Step => (stop ? null : stepOf(settled as IteratorResult<unknown>));
    return isAsync ? Promise.resolve(result).then(finish) : finish(result);
  };
}
