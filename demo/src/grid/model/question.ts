import type { Grid, PlanObjective, PlanOptions, PowerFlowOptions } from "gridbalance";
import { percentScaler } from "../../shared/model/decimal.ts";
import type { PlanSettings } from "./project.ts";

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
