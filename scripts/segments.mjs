// Go leaves runs of zeros out of a module's data, in up to 100,000 segments. Their headers compress far worse than the zeros.

const HEADER_BYTES = 8;
const DATA_SECTION = 11;
const [I32_CONST, END] = [0x41, 0x0b];

class Reader {
  /** @param {Buffer} bytes */
  constructor(bytes) {
    this.rest = bytes;
  }

  /** @param {number} count */
  take(count) {
    const taken = this.rest.subarray(0, count);
    this.rest = this.rest.subarray(count);
    return taken;
  }

  /** Reads LEB128. No address is negative, so the signed form reads the same. */
  number() {
    const digits = this.take(this.rest.findIndex((byte) => byte < 0x80) + 1);
    return digits.reduceRight((sum, byte) => sum * 0x80 + (byte & 0x7f), 0);
  }

  /** @param {number[]} bytes */
  expect(...bytes) {
    if (!this.take(bytes.length).equals(Buffer.from(bytes))) throw new Error("A data segment has an unknown form.");
  }
}

/**
 * LEB128 padded to five bytes, which is valid as the signed and as the unsigned form.
 * @param {number} value
 */
function encoded(value) {
  return [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 0x7f) | (shift < 28 ? 0x80 : 0));
}

/** @param {Buffer} section */
function asOneSegment(section) {
  const reader = new Reader(section);
  const segments = Array.from({ length: reader.number() }, () => {
    reader.expect(0, I32_CONST);
    const address = reader.number();
    reader.expect(END);
    return { address, bytes: reader.take(reader.number()) };
  });
  const start = segments.reduce((least, { address }) => Math.min(least, address), Infinity);
  const end = segments.reduce((most, { address, bytes }) => Math.max(most, address + bytes.length), start);
  const memory = Buffer.alloc(end - start);
  for (const { address, bytes } of segments) memory.set(bytes, address - start);
  return Buffer.concat([Buffer.from([1, 0, I32_CONST, ...encoded(start), END, ...encoded(memory.length)]), memory]);
}

/**
 * Returns a module that starts with the same memory, from one segment.
 * @param {Buffer} module
 */
export function withMergedSegments(module) {
  const reader = new Reader(module);
  const pieces = [reader.take(HEADER_BYTES)];
  while (reader.rest.length > 0) {
    const [id] = reader.take(1);
    const stored = reader.take(reader.number());
    const section = id === DATA_SECTION ? asOneSegment(stored) : stored;
    pieces.push(Buffer.from([id, ...encoded(section.length)]), section);
  }
  return Buffer.concat(pieces);
}
