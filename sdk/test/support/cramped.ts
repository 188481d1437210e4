import { readFileSync } from "node:fs";
import { root } from "./networks.ts";

export const moduleBytes = () => readFileSync(new URL("dist/gridbalance.wasm", root));

const MEMORY_SECTION = 5;

/** The real module with a ceiling on its memory, so that a large network makes Go's runtime trap. */
export function crampedModule(megabytes) {
  const bytes = moduleBytes();
  let at = 8;
  const number = () => {
    for (let value = 0, scale = 1; ; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
  };
  const twoBytes = (value) => [(value & 127) | 128, value >> 7];
  for (;;) {
    const start = at;
    const id = bytes[at++];
    const size = number();
    const end = at + size;
    if (id === MEMORY_SECTION) {
      at += 2;
      const limits = [1, 1, ...twoBytes(number()), ...twoBytes(16 * megabytes)];
      return Buffer.concat([
        bytes.subarray(0, start),
        Buffer.from([id, limits.length, ...limits]),
        bytes.subarray(end),
      ]);
    }
    at = end;
  }
}
