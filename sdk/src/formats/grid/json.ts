import { GridbalanceError, invalid } from "../../core/error.ts";
import { type EncodedGrid, encodeGrid } from "../../core/grid/encode.ts";
import type { Grid } from "../../core/grid/types.ts";
import { isRecord, quote } from "../../core/wording.ts";
import { located, type TextFile, type Warnings } from "../messages.ts";
import { JsonPlace } from "../plan/json-place.ts";
import type { Changes, Edit, GridReading } from "./draft.ts";

export function isGridJson(value: unknown): boolean {
  if (!isRecord(value)) return false;
  return (
    value.format === "gridbalance-grid" || (!Array.isArray(value.nodes) && "buses" in value && "branches" in value)
  );
}

/** Checks all that can be checked without physics. */
export function checkGrid(grid: Grid): EncodedGrid {
  const encoded = encodeGrid(grid);
  const loop = grid.branches.findIndex(({ from, to }) => from === to);
  if (loop < 0) return encoded;
  const { id } = grid.branches[loop];
  const path = `branches[${loop}].to`;
  throw invalid(
    path,
    `${path} (of ${quote(id)}) is the bus that it comes from. Correct an end, or remove the branch.`,
    [id],
  );
}

export function readGridJson(file: TextFile, value: unknown, warnings: Warnings): GridReading {
  const grid = value as Grid;
  try {
    checkGrid(grid);
  } catch (error) {
    if (!(error instanceof GridbalanceError)) throw error;
    const { code, message, path, nodes } = error;
    throw new GridbalanceError(code, located(file, message, lineOf(file, path)), { path, nodes });
  }
  for (const { id, r, x } of grid.branches) {
    // JSON.stringify writes NaN as null.
    if (r === null || x === null) warnings.for("grid").addItem("An r or x of null counts as 0", id);
  }
  return { grid, edit: (changes) => editGridJson(file, grid, changes) };
}

/** The line of the place that a path such as `branches[3].to` names, or of as much of it as exists. */
function lineOf(file: TextFile, path = ""): number | undefined {
  const root = JsonPlace.of(file);
  let place = root;
  for (const key of path.match(/[^.[\]]+/g) ?? []) place = place.get(key) ?? place.get(Number(key)) ?? place;
  return place === root ? undefined : place.line;
}

function editGridJson(file: TextFile, grid: Grid, { open, lost }: Changes): Edit[] {
  const root = JsonPlace.of(file);
  const edits: Edit[] = [];
  const set = (item: JsonPlace | undefined, key: string, value: boolean): void => {
    if (item) edits.push(item.get(key)?.replace(String(value)) ?? item.append(key, String(value)));
  };
  for (const list of ["branches", "sources"] as const) {
    for (const [i, { id }] of grid[list].entries()) if (lost.has(id)) set(root.get(list)?.get(i), "outOfService", true);
  }
  for (const [i, { switches }] of grid.branches.entries()) {
    for (const [k, { id }] of (switches ?? []).entries()) {
      const isOpen = open.get(id);
      if (isOpen !== undefined) set(root.get("branches")?.get(i)?.get("switches")?.get(k), "open", isOpen);
    }
  }
  return edits;
}
