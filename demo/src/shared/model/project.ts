import type { Severity } from "gridbalance/report";

/** What a project has at either level. A project is all that undo, a reload and a link bring back. */
export interface ProjectBase {
  readonly level: "network" | "grid";
  name: string;
  /** Shown after amounts of power; empty when the file does not say. */
  unit: string;
  demandPercent: number;
  /** The ids of what has failed. */
  lost: string[];
}

export const MAX_DEMAND_PERCENT = 200;

export function toggled<T>(list: T[], item: T): T[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

/** The little that a study keeps of each scenario, so that thousands fit in memory. */
export interface Ranked {
  index: number;
  name: string;
  severity: Severity;
}
