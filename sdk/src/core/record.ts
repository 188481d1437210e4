// What the generated code writes to and reads from. The other half is Reader and Record in wasm/wire.
import type { Place } from "./wire.generated.ts";
import type { Reply } from "./wire.ts";

export interface NumberSink {
  push(value: number): void;
}

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

/** Copies a record into one buffer, which costs a fraction of several to make, send to another thread and collect. */
export function copyRecord(memory: ArrayBufferLike, places: Place[]): Float64Array {
  const copy = new Uint8Array(places.reduce((sum, { length }) => sum + padded(length), 0));
  let free = 0;
  for (const { address, length } of places) {
    copy.set(new Uint8Array(memory, address, length), free);
    free += padded(length);
  }
  return new Float64Array(copy.buffer, 0, places[0].length / 8);
}

export class RecordReader {
  readonly #numbers: Float64Array;
  readonly #words: readonly string[];
  #position = 0;
  #nextColumn: number;

  constructor({ record = new Float64Array(), words = [] }: Reply) {
    this.#numbers = record;
    this.#words = words;
    this.#nextColumn = record.byteLength;
  }

  number(): number {
    // Adding 0 turns −0 into 0, as JSON would.
    return this.#numbers[this.#position++] + 0;
  }

  word(): string {
    return this.#words[this.number()];
  }

  list<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = this.number(); left > 0; left--) items.push(read());
    return items;
  }

  nextUint8Array(): Uint8Array {
    const column = new Uint8Array(this.#numbers.buffer, this.#nextColumn, this.number());
    this.#nextColumn += padded(column.length);
    return column;
  }

  nextFloat64Array(): Float64Array {
    const { buffer, byteOffset, length } = this.nextUint8Array();
    return new Float64Array(buffer, byteOffset, length / 8);
  }
}
