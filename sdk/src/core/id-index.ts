/** The bits of a slot that hold an index, which is enough for the most nodes allowed. */
const INDEX = 2 ** 20 - 1;
/** How many ids are looked up together. */
export const BLOCK = 512;

const hashes = new Int32Array(BLOCK);
/** What is read only to bring it into the cache goes here, so that the read is not optimised away. */
const fetched = new Int32Array(BLOCK);

/**
 * Finds a node's index by its id. A Map does the same, but it is then most of the cost of a call on a
 * large network: it grows by rehashing, and each look-up chases pointers.
 *
 * A large table is mostly out of the cache. So ids go in blocks, whose places are first read in a loop
 * that does nothing else: the processor then waits for many at once.
 */
export class IdIndex {
  readonly ids: string[];
  /** Open addressing. A slot is 0 while it is free, and then holds an id's index plus 1 under the top bits of its hash. */
  readonly #slots: Int32Array;
  readonly #mask: number;
  /** Nobody can prepare ids that collide without knowing it. It has no effect on any result. */
  readonly #seed = (Math.random() * 2 ** 32) | 0;

  constructor(size: number) {
    this.ids = new Array(size);
    this.#slots = new Int32Array(1 << (32 - Math.clz32(size + (size >> 1))));
    this.#mask = this.#slots.length - 1;
  }

  /** Indexes a block of `ids`. Returns the first index whose id is a repeat, or -1. */
  addBlock(start: number, count: number): number {
    const [ids, slots] = [this.ids, this.#slots];
    for (let k = 0; k < count; k++) hashes[k] = this.#hash(ids[start + k]);
    for (let k = 0; k < count; k++) fetched[k] = slots[hashes[k] & this.#mask];
    let repeat = -1;
    for (let k = 0; k < count; k++) {
      const slot = this.#slotOf(ids[start + k], hashes[k]);
      if (slots[slot] === 0) slots[slot] = (hashes[k] & ~INDEX) | (start + k + 1);
      else if (repeat < 0) repeat = start + k;
    }
    return repeat;
  }

  /** Returns -1 for anything that is not a known id. Edges often follow the order of the nodes, so a guess saves time. */
  find(id: unknown, guess: number): number {
    if (typeof id !== "string") return -1;
    if (guess < this.ids.length && this.ids[guess] === id) return guess;
    return this.#indexOf(id, this.#hash(id));
  }

  /** Finds a block of ids, and writes each index, or -1, to its place. */
  findBlock(wanted: string[], places: Int32Array, count: number, into: Int32Array): void {
    const [ids, slots] = [this.ids, this.#slots];
    for (let k = 0; k < count; k++) hashes[k] = this.#hash(wanted[k]);
    for (let k = 0; k < count; k++) fetched[k] = slots[hashes[k] & this.#mask] & INDEX;
    for (let k = 0; k < count; k++) if (fetched[k] > 0) fetched[k] = ids[fetched[k] - 1].length;
    for (let k = 0; k < count; k++) into[places[k]] = this.#indexOf(wanted[k], hashes[k]);
  }

  #indexOf(id: string, hash: number): number {
    return (this.#slots[this.#slotOf(id, hash)] & INDEX) - 1;
  }

  #slotOf(id: string, hash: number): number {
    const slots = this.#slots;
    let slot = hash & this.#mask;
    while (slots[slot] !== 0 && ((slots[slot] ^ hash) & ~INDEX || this.ids[(slots[slot] & INDEX) - 1] !== id)) {
      slot = (slot + 1) & this.#mask;
    }
    return slot;
  }

  #hash(id: string): number {
    let hash = this.#seed;
    for (let i = 0; i < id.length; i++) {
      hash = Math.imul(hash ^ id.charCodeAt(i), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }
}
