// Go's linker cuts a module's data into tens of thousands of segments, to skip every run of eight zeros.
// Their offsets compress badly, and zeros compress well, so one segment makes a far smaller download.

const DATA_SECTION = 11;
const DATA_COUNT_SECTION = 12;
const [ACTIVE, I32_CONST, END] = [0x00, 0x41, 0x0b];

/**
 * Returns a module that starts with the same memory, from a single data segment.
 * @param {Buffer} module
 */
export function mergeData(module) {
  const reader = new Reader(module, 8);
  const parts = [module.subarray(0, 8)];
  while (reader.at < module.length) {
    const start = reader.at;
    const id = reader.byte();
    const content = reader.take(reader.number());
    if (id === DATA_COUNT_SECTION) throw new Error("The module refers to its data segments, so they cannot be merged.");
    if (id !== DATA_SECTION) parts.push(module.subarray(start, reader.at));
    else {
      const merged = mergeSegments(new Reader(content, 0));
      parts.push(Buffer.from([id, ...leb128(merged.length)]), merged);
    }
  }
  return Buffer.concat(parts);
}

/** @param {Reader} reader */
function mergeSegments(reader) {
  const segments = Array.from({ length: reader.number() }, () => {
    const [mode, opcode, offset, end] = [reader.byte(), reader.byte(), reader.number(), reader.byte()];
    if (mode !== ACTIVE || opcode !== I32_CONST || end !== END) throw new Error("A data segment has an unknown form.");
    return { offset, bytes: reader.take(reader.number()) };
  });
  const low = segments.reduce((least, { offset }) => Math.min(least, offset), Infinity);
  const high = segments.reduce((most, { offset, bytes }) => Math.max(most, offset + bytes.length), low);
  const image = Buffer.alloc(high - low);
  for (const { offset, bytes } of segments) image.set(bytes, offset - low);
  return Buffer.concat([Buffer.from([1, ACTIVE, I32_CONST, ...leb128(low), END, ...leb128(image.length)]), image]);
}

/**
 * In all five bytes, so that it reads the same signed or unsigned.
 * @param {number} value
 */
function leb128(value) {
  return [0, 7, 14, 21, 28].map((shift) => ((value >>> shift) & 0x7f) | (shift < 28 ? 0x80 : 0));
}

class Reader {
  /** @param {Buffer} bytes @param {number} at */
  constructor(bytes, at) {
    this.bytes = bytes;
    this.at = at;
  }

  byte() {
    return this.bytes[this.at++];
  }

  number() {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (!(byte & 0x80)) return value;
    }
  }

  /** @param {number} length */
  take(length) {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}
