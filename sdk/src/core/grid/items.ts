// Checks the lists of a grid item by item, with errors that name the place.
import { type GridbalanceError, invalid } from "../error.ts";
import { BLOCK, IdIndex } from "../id-index.ts";
import { type KeyChecker, lookalike, misspelling } from "../spelling.ts";
import { isRecord, mustBe, oneOf, quote } from "../wording.ts";

export type Item = Record<string, unknown>;

/** A sentence that offers the id that seems to be meant. Ids with different numbers are no slips of each other. */
export function suggestion(id: string, ...lists: (readonly string[])[]): string | undefined {
  const digits = (text: string): string => text.replace(/\D/g, "");
  const wanted = digits(id);
  const near = lists.flatMap((ids) => ids.filter((other) => digits(other) === wanted));
  const meant = lookalike(id, near) ?? near.find((other) => other.endsWith(` ${id}`));
  return meant && `Did you mean ${quote(meant)}?`;
}

/** One list of a grid. Its checks speak of the item that was last entered. */
export class Items {
  readonly index: IdIndex;
  readonly #keys: KeyChecker;
  readonly #placeOf: (position: number) => string;
  #position = 0;

  constructor(count: number, keys: KeyChecker, placeOf: (position: number) => string) {
    this.index = new IdIndex(count);
    this.#keys = keys;
    this.#placeOf = placeOf;
  }

  /** Checks what all equipment has. */
  enter(item: unknown, position: number): Item {
    this.#position = position;
    if (!isRecord(item)) throw invalid(this.#placeOf(position), mustBe(this.#placeOf(position), "an object", item));
    const misspelt = this.#keys.findMisspelt(item);
    if (misspelt) throw misspelling(this.#placeOf(position), misspelt);
    const { id, label, inService } = item;
    if (typeof id !== "string" || id === "") throw this.wrong("id", "text that is not empty", id);
    this.index.ids[position] = id;
    if (label != null && typeof label !== "string") throw this.wrong("label", "text", label);
    this.flag("equivalent", item.equivalent);
    if (inService === false && item.outOfService !== true) {
      throw this.fault("inService", "would be ignored. Write outOfService: true.");
    }
    return item;
  }

  /** Makes the ids ready to be found, once all items are entered. */
  finish(): IdIndex {
    const { ids } = this.index;
    for (let start = 0; start < ids.length; start += BLOCK) {
      const repeat = this.index.addBlock(start, Math.min(BLOCK, ids.length - start));
      if (repeat >= 0) throw repetition(this.#placeOf(repeat), ids[repeat], this.#placeOf(ids.indexOf(ids[repeat])));
    }
    return this.index;
  }

  /** Without a fallback the number is required. */
  number(key: string, value: unknown, fallback?: number): number {
    const given = value ?? fallback;
    if (typeof given === "number" && Number.isFinite(given)) return given;
    throw this.wrong(key, "a finite number", value);
  }

  /** Gives 0 where the number is absent, which is why it may not be 0 itself. */
  positive(key: string, value: unknown): number {
    if (value == null) return 0;
    if (typeof value === "number" && value > 0 && value < Infinity) return value;
    throw this.wrong(key, "a number above 0, or left out", value);
  }

  /** Gives 0 where there is no limit. */
  rating(key: string, value: unknown): number {
    return value === Infinity ? 0 : this.positive(key, value);
  }

  flag(key: string, value: unknown): boolean {
    if (value == null || typeof value === "boolean") return value === true;
    throw this.wrong(key, "true or false", value);
  }

  word(key: string, value: unknown, words: readonly string[]): void {
    if (value != null && !words.includes(value as string)) throw this.wrong(key, oneOf(words), value);
  }

  pair(key: string, value: unknown, expected: string): readonly unknown[] {
    if (Array.isArray(value) && value.length === 2) return value;
    throw this.wrong(key, expected, value);
  }

  bus(key: string, value: unknown, buses: IdIndex, guess: number): number {
    const bus = buses.find(value, guess);
    if (bus >= 0) return bus;
    if (typeof value !== "string") throw this.wrong(key, "a bus's id, as text", value);
    const cure = suggestion(value, buses.ids) ?? "Add that bus, or correct the id.";
    throw this.fault(key, `is ${quote(value)}, but no bus has that id. ${cure}`);
  }

  wrong(key: string, expected: string, value: unknown): GridbalanceError {
    return this.fault(key, mustBe("", expected, value).trimStart());
  }

  fault(key: string, complaint: string): GridbalanceError {
    const [path, id] = [`${this.#placeOf(this.#position)}.${key}`, this.index.ids[this.#position]];
    if (id === undefined) return invalid(path, `${path} ${complaint}`);
    return invalid(path, `${path} (of ${quote(id)}) ${complaint}`, [id]);
  }
}

export function repetition(place: string, id: string, first: string): GridbalanceError {
  return invalid(`${place}.id`, `${place}.id repeats the id ${quote(id)} of ${first}. Give each its own.`, [id]);
}
