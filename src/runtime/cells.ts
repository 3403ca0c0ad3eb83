/** What `pointerof` points into. */

/** Storage of one element that is really a variable. */
export class Cell {
  readonly length = 1;

  constructor(
    private readonly read: () => unknown,
    private readonly write: (value: unknown) => void,
  ) {}

  get 0(): unknown {
    return this.read();
  }

  set 0(value: unknown) {
    this.write(value);
  }
}

const fieldCells = new WeakMap<object, Map<string, Cell>>();

/** There is one cell for each field, so that pointers to it are equal. */
export function fieldCell(object: Record<string, unknown>, property: string): Cell {
  let cells = fieldCells.get(object);
  if (!cells) fieldCells.set(object, (cells = new Map<string, Cell>()));
  let cell = cells.get(property);
  if (!cell)
    cells.set(
      property,
      (cell = new Cell(
        () => object[property],
        (value) => (object[property] = value),
      )),
    );
  return cell;
}
