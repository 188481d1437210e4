import { applyPatch } from "../../core/network/patch.ts";
import { createColumns } from "../../core/network/wire.generated.ts";
import type { Base, Patch } from "../study.ts";

export function columnsOf(base: Base | undefined, patch: Patch): Uint8Array {
  if (!base) return new Uint8Array(patch.buffer);
  const columns = createColumns(base.nodes, base.edges);
  columns.bytes.set(base.bytes);
  applyPatch(columns, patch);
  return columns.bytes;
}
