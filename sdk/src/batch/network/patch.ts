// A scenario as numbers, so that it is cheap to send and to apply.
import { createColumns } from "../../core/network/wire.generated.ts";
import type { Base, Patch } from "../study.ts";

export function columnsOf(base: Base | undefined, patch: Patch): Uint8Array {
  if (!base) return new Uint8Array(patch.buffer);
  const columns = createColumns(base.nodes, base.edges);
  columns.bytes.set(base.bytes);
  for (let at = 0; at < patch.length; at += 3) {
    columns.values[patch[at]] = patch[at + 1];
    columns.flags[patch[at]] = patch[at + 2];
  }
  return columns.bytes;
}

/** Most scenarios change no flag, and then nothing is copied. */
export function patchedFlags(base: Uint8Array, patch: Patch): Uint8Array {
  let flags = base;
  for (let at = 0; at < patch.length; at += 3) {
    if (flags[patch[at]] === patch[at + 2]) continue;
    if (flags === base) flags = base.slice();
    flags[patch[at]] = patch[at + 2];
  }
  return flags;
}
