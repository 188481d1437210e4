import type { Grid } from "gridbalance";
import { check, isAbsentOr, isAmount, isListOf, isObject, isText } from "../../shared/model/checks.ts";
import { defaultPlanSettings, type GridPart, type Original, type PlanSettings } from "./project.ts";

/** Checks all that the page relies on. The solver judges the rest of the grid. */
export function gridPartOf(stored: Record<string, unknown>): GridPart {
  const { data, original } = stored;
  const settings = { ...defaultPlanSettings, ...(isObject(stored.settings) ? stored.settings : {}) };
  check(isGrid(data), "grid.data");
  check(arePlanSettings(settings, data), "grid.settings");
  check(original === undefined || isOriginal(original), "grid.original");
  return { grid: data, settings, original };
}

function isNamed(item: unknown): item is Record<string, unknown> {
  return isObject(item) && isText(item.id) && isAbsentOr(item.label, isText);
}

function areDistinct(items: Record<string, unknown>[]): boolean {
  return new Set(items.map(({ id }) => id)).size === items.length;
}

function isGrid(grid: unknown): grid is Grid {
  if (!isObject(grid)) return false;
  const { buses, branches, sources, loads = [], generators = [] } = grid;
  if (!isListOf(buses, isNamed) || !isListOf(branches, isNamed) || !isListOf(sources, isNamed)) return false;
  if (!isListOf(loads, isObject) || !isListOf(generators, isObject)) return false;
  const ids = new Set(buses.map(({ id }) => id));
  return (
    areDistinct(buses) &&
    areDistinct([...branches, ...sources]) &&
    branches.every(({ from, to, switches = [] }) => ids.has(from) && ids.has(to) && isListOf(switches, isNamed)) &&
    sources.every(({ bus }) => ids.has(bus)) &&
    [...loads, ...generators].every(({ p, q = 0 }) => Number.isFinite(p) && Number.isFinite(q))
  );
}

function arePlanSettings(settings: PlanSettings, { branches }: Grid): boolean {
  const ids = new Set(branches.map(({ id }) => id));
  const { objective, outageObjective, maxActions, minVoltage, maxVoltage, utilization, fixed } = settings;
  return (
    [objective, outageObjective].every((each) => ["min-max-loading", "min-losses", "min-actions"].includes(each)) &&
    [maxActions, minVoltage, maxVoltage].every((limit) => limit === undefined || isAmount(limit)) &&
    isAmount(utilization) &&
    isListOf(fixed, isText) &&
    fixed.every((id) => ids.has(id))
  );
}

function isOriginal(original: unknown): original is Original {
  return (
    isObject(original) &&
    isObject(original.options) &&
    isListOf(original.files, isObject) &&
    original.files.length > 0 &&
    original.files.every(({ name, base64 }) => isText(name) && isText(base64))
  );
}
