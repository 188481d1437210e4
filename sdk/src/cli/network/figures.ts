import type { Objective, Progress } from "gridbalance";
import { describeGap } from "../figures.ts";

/** A power, to six digits. */
export function amount(value: number): string {
  return String(Math.abs(value) >= 1e6 ? Math.round(value) : Number(value.toPrecision(6)));
}

export const OBJECTIVE_NAMES: Record<Objective, string> = {
  feasible: "highest load",
  "min-max-load": "highest load",
  "max-min-load": "lowest load",
  "min-load-reserve": "load reserve",
};

export function describeProgress(progress: Progress, objective: Objective = "min-max-load"): string | undefined {
  if (objective === "feasible") return undefined;
  const { value, bound } = describeGap(progress);
  return `${OBJECTIVE_NAMES[objective]} ${value}, bound ${bound}`;
}
