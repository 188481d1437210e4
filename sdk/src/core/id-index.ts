/** The bits of a slot that hold an index, which is enough for the most nodes allowed. */
const INDEX = 2 ** 20 - 1;

/**
 * Finds a node's index by its id. A Map does the same, but it is then most of the cost of a call on a
 * large network: it grows by rehashing, and each look-up chases pointers.
 */
export class IdIndex {
  readonly ids: string[];
  /**
   * Open addressing. A slot is 0 while it is free, and then holds an id's index plus 1 under the top bits of its hash.
   * One word each keeps more of a large table in the cache.
   */
  readonly #slots: Int32Array;
  readonly #mask: number;
  /** Nobody can prepare ids that collide without knowing it. It has no effect on any result. */
  readonly #seed = (Math.random() * 2 ** 32) | 0;

  constructor(size: number) {
    this.ids = new Array(size);
    this.#slots = new Int32Array(1 << (32 - Math.clz32(size + (size >> 1))));
    this.#mask = this.#slots.length - 1;
  }

  /** Returns the index that the id already has, or -1 if it is new. */
  add(id: string, index: number): number {
    const hash = this.#hash(id);
    const slot = this.#slotOf(id, hash);
    if (this.#slots[slot] !== 0) return (this.#slots[slot] & INDEX) - 1;
    this.#slots[slot] = (hash & ~INDEX) | (index + 1);
    this.ids[index] = id;
    return -1;
  }

  /** Returns -1 for anything that is not a known id. Edges often follow the order of the nodes, so a guess saves time. */
  find(id: unknown, guess: number): number {
    if (typeof id !== "string") return -1;
    if (guess < this.ids.length && this.ids[guess] === id) return guess;
    return (this.#slots[this.#slotOf(id, this.#hash(id))] & INDEX) - 1;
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
