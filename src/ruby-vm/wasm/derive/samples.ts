/** Live objects of a running Ruby, which show what its debug information does not. `source` is Ruby code. */
export interface Samples {
  /** The addresses of a C string among the module's constants. It may also be the end of a longer one. */
  findText(text: string, end: number): number[];
  integer(source: string): number;
  /** Of the heap object that the code gives. */
  address(source: string): number;
  flags(source: string): number;
  /** The address of the C structure that an object wraps. */
  data(source: string, dataType: number): number;
  word(address: number): number;
  byte(address: number): number;
}
