// A scenario as numbers, so that it is cheap to send and to apply.
import type { Columns } from "./wire.generated.ts";

/** The columns that a patch can change. */
export const FIELD = { capacities: 0, demands: 1, flags: 2 } as const;

export type NodeColumns = Pick<Columns, keyof typeof FIELD>;

/** A patch has three numbers for each change: the node, a `FIELD`, and its value. A later change replaces an earlier one. */
export function applyPatch({ capacities, demands, flags }: NodeColumns, patch: Float64Array): void {
  const fields = [capacities, demands, flags];
  for (let at = 0; at < patch.length; at += 3) fields[patch[at + 1]][patch[at]] = patch[at + 2];
}

/** Copies only the columns that the patch changes. */
export function patched<Base extends NodeColumns>(base: Base, patch: Float64Array): Base {
  const changes = [false, false, false];
  for (let at = 1; at < patch.length; at += 3) changes[patch[at]] = true;
  const copy = {
    ...base,
    capacities: changes[FIELD.capacities] ? base.capacities.slice() : base.capacities,
    demands: changes[FIELD.demands] ? base.demands.slice() : base.demands,
    flags: changes[FIELD.flags] ? base.flags.slice() : base.flags,
  };
  applyPatch(copy, patch);
  return copy;
}
