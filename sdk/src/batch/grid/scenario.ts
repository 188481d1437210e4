// Checks scenarios against their base grid, and applies them.
import type { GridbalanceError } from "../../core/error.ts";
import { type EncodedGrid, encodeGrid } from "../../core/grid/encode.ts";
import { suggestion } from "../../core/grid/items.ts";
import { findLost } from "../../core/grid/references.ts";
import type { GridScenario } from "../../core/grid/results.ts";
import type { Branch, Grid } from "../../core/grid/types.ts";
import { invalid, outlineOf, pathOf, strayKey } from "../../core/scenario.ts";
import { isRecord, mustBe, quote } from "../../core/wording.ts";

type Powers = Required<Pick<Grid, "loads" | "generators">>;

export interface Changes {
  lost: string[];
  /** Absent if the scenario sets and scales nothing. */
  powers?: Powers;
}

export function gridOutages(grid: Grid): GridScenario[] {
  encodeGrid(grid);
  const deadBuses = new Set(grid.buses.filter((bus) => bus.outOfService).map(({ id }) => id));
  const conducts = ({ from, to, switches }: Branch): boolean =>
    !deadBuses.has(from) && !deadBuses.has(to) && !switches?.some(({ open }) => open);
  const sources = grid.sources.filter(({ bus }) => !deadBuses.has(bus));
  const branches = grid.branches.filter((branch) => branch.type !== "coupler" && conducts(branch));
  return [...sources, ...branches].filter((each) => !each.outOfService).map(({ id }) => ({ name: id, lost: [id] }));
}

export function readChanges(scenario: unknown, base: Powers, encoded: EncodedGrid): Changes {
  const { lost, set, scale } = outlineOf(scenario, ["name", "lost", "set", "scale"]);
  const ids = lostIds(lost, encoded);
  if (scale == null && Object.keys(set).length === 0) return { lost: ids };

  const { loads = 1, generation = 1 } = numbersOf(scale ?? {}, "scale", ["loads", "generation"], 0);
  const powers = { loads: scaled(base.loads, loads), generators: scaled(base.generators, generation) };
  for (const [id, change] of Object.entries(set)) {
    const [list, index] = placeOf(id, encoded);
    Object.assign(powers[list][index], numbersOf(change, pathOf(id), ["p", "q"], -Infinity, id));
  }
  return { lost: ids, powers };
}

function lostIds(lost: unknown[], encoded: EncodedGrid): string[] {
  try {
    return findLost(encoded, lost as string[]).ids;
  } catch (error) {
    // It is the scenario that is at fault, and no option.
    const { message, path, nodes } = error as GridbalanceError;
    throw invalid(path, message, nodes?.[0]);
  }
}

function scaled<Item extends { p: number; q?: number }>(list: Item[], factor: number): Item[] {
  return list.map((item) => ({ ...item, p: item.p * factor, q: (item.q ?? 0) * factor }));
}

function placeOf(id: string, grid: EncodedGrid): [keyof Powers, number] {
  const [load, generator] = [grid.loads.find(id, 0), grid.generators.find(id, 0)];
  if (load >= 0 && generator >= 0) {
    throw invalid(pathOf(id), `${quote(id)} in set is both a load and a generator. Give each its own id.`, id);
  }
  if (load >= 0) return ["loads", load];
  if (generator >= 0) return ["generators", generator];
  const isBus = grid.buses.find(id, 0) >= 0;
  const cure = isBus
    ? "It is a bus: name a load or generator at it."
    : suggestion(id, grid.loads.ids, grid.generators.ids);
  const message = `set has the key ${quote(id)}, but no load or generator has that id. ${cure ?? "Correct the id."}`;
  throw invalid(pathOf(id), message, id);
}

/** Returns the keys that are given. */
function numbersOf(given: unknown, path: string, keys: string[], least: number, id?: string): Record<string, number> {
  if (!isRecord(given) || Symbol.iterator in given) {
    throw invalid(path, mustBe(path, `a plain object such as { ${keys[0]}: 1.2 }`, given), id);
  }
  for (const key in given) if (!keys.includes(key)) throw strayKey(path, key, keys, id);
  const numbers: Record<string, number> = {};
  for (const key of keys.filter((key) => key in given)) {
    const [value, place] = [given[key], `${path}.${key}`];
    if (typeof value !== "number" || !Number.isFinite(value) || value < least) {
      throw invalid(place, mustBe(place, least === 0 ? "a finite number, 0 or more" : "a finite number", value), id);
    }
    numbers[key] = value;
  }
  return numbers;
}
