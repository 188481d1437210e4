// A scenario as numbers, so that it is cheap to send and to apply.
import { type Columns, createColumns } from "../core/wire.ts";

/** Three numbers for each change: the node, its value and its flags. A later change to a node replaces an earlier one. */
export type Patch = Float64Array;

export const NO_CHANGE: Patch = new Float64Array(0);

/** What a worker needs of the base network. */
export interface Base {
  bytes: Uint8Array;
  nodes: number;
  edges: number;
}

export function patchedColumns({ bytes, nodes, edges }: Base, patch: Patch): Columns {
  const columns = createColumns(nodes, edges);
  columns.bytes.set(bytes);
  for (let at = 0; at < patch.length; at += 3) {
    columns.values[patch[at]] = patch[at + 1];
    columns.flags[patch[at]] = patch[at + 2];
  }
  return columns;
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
