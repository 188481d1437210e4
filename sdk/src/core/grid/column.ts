// A grid as one column of numbers. Each list starts with its length.
import { BRANCH_PLACES, GRID_WIDTHS } from "./wire.generated.ts";

export type ListName = keyof typeof GRID_WIDTHS;
export const LISTS = Object.keys(GRID_WIDTHS) as ListName[];

/** The module takes 0 for a default, so these stand for a limit of 0 and for none. */
const [LEAST_LIMIT, GREATEST_LIMIT] = [1e-20, 1e20];

export function limitOf(value: number | undefined): number {
  return value === undefined ? 0 : Math.min(Math.max(value, LEAST_LIMIT), GREATEST_LIMIT);
}

export class Column {
  readonly numbers: Float64Array;
  readonly #starts = {} as Record<ListName, number>;
  #position = 0;

  constructor(countOf: (list: ListName) => number) {
    let size = 0;
    for (const list of LISTS) {
      this.#starts[list] = size;
      size += 1 + GRID_WIDTHS[list] * countOf(list);
    }
    this.numbers = new Float64Array(size);
  }

  begin(list: ListName, count: number): void {
    this.#position = this.#starts[list];
    this.push(count);
  }

  push(value: number): void {
    this.numbers[this.#position++] = value;
  }

  placeOf(branch: number, field: keyof typeof BRANCH_PLACES): number {
    return this.#starts.branches + 1 + GRID_WIDTHS.branches * branch + BRANCH_PLACES[field];
  }
}
