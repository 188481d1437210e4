import type { Grid, PlanObjective, PlanOptions, PowerFlowOptions } from "gridbalance";
import type { ReadOptions } from "gridbalance/formats";
import { percentScaler } from "../../shared/model/decimal.ts";
import type { ProjectBase } from "../../shared/model/project.ts";

export interface PlanSettings {
  objective: PlanObjective;
  /** The objective while something has failed, once as much as possible is supplied. */
  outageObjective: PlanObjective;
  maxActions?: number | undefined;
  minVoltage?: number | undefined;
  maxVoltage?: number | undefined;
  utilization: number;
  /** The branches whose switches are locked. */
  fixed: string[];
}

/** What a grid was read from, kept so that a plan can be written into it. */
export interface Original {
  files: { name: string; base64: string }[];
  options: ReadOptions;
}

/** A grid, with how to plan it and where it came from. */
export interface GridPart {
  grid: Grid;
  settings: PlanSettings;
  original?: Original | undefined;
}

export interface GridProject extends ProjectBase, GridPart {
  level: "grid";
}

export const defaultPlanSettings: PlanSettings = {
  objective: "min-max-loading",
  outageObjective: "min-actions",
  utilization: 1,
  fixed: [],
};

export const MAX_UTILIZATION = 1.5;

/** pandapower has no way to leave a line unrated, so its files give such lines 99,999 kA. */
const UNRATED_KA = 1000;

export function hasRatedBranches({ branches }: Grid): boolean {
  return branches.some(({ maxKa = Infinity, maxMva }) => maxKa < UNRATED_KA || maxMva !== undefined);
}

/** One source and no ratings leave no loading to balance, so such a grid starts with its losses. */
export function newGridPart(grid: Grid, original?: Original): GridPart {
  const canBalance = hasRatedBranches(grid) || grid.sources.filter(({ maxMw }) => maxMw !== undefined).length > 1;
  const objective = canBalance ? "min-max-loading" : "min-losses";
  return { grid, settings: { ...defaultPlanSettings, objective }, original };
}

export function newGridProject(name: string, part: GridPart): GridProject {
  return { level: "grid", name, unit: "MW", ...part, demandPercent: 100, lost: [] };
}

/** The grid that the solver sees: its loads follow the demand slider, and its generation stays. */
export function studiedGrid({ grid, demandPercent }: { grid: Grid; demandPercent: number }): Grid {
  if (demandPercent === 100) return grid;
  const scale = percentScaler(demandPercent);
  return { ...grid, loads: grid.loads?.map((load) => ({ ...load, p: scale(load.p), q: scale(load.q ?? 0) })) };
}

export function objectiveOf(settings: PlanSettings, lost: string[]): PlanObjective {
  return lost.length > 0 ? settings.outageObjective : settings.objective;
}

export function flowOptionsOf({ minVoltage, maxVoltage, utilization }: PlanSettings, lost: string[]): PowerFlowOptions {
  return { minVoltage, maxVoltage, utilization, lost: lost.length > 0 ? lost : undefined };
}

export function planOptionsOf(settings: PlanSettings, lost: string[]): PlanOptions {
  const { maxActions, fixed } = settings;
  return { ...flowOptionsOf(settings, lost), objective: objectiveOf(settings, lost), maxActions, fixed };
}
