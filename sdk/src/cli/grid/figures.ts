import type { PlanObjective, Progress } from "gridbalance";
import { percent, plural } from "gridbalance/report";
import { describeGap } from "../figures.ts";

export function voltage(perUnit: number): string {
  return `${perUnit.toFixed(4)} pu`;
}

export const GOAL_NAMES: Record<PlanObjective, string> = {
  "min-max-loading": "highest loading",
  "min-losses": "losses",
  "min-actions": "actions",
};

const LOSS_DIGITS = 6;

export function goalFigure(objective: PlanObjective, value: number): string {
  if (objective === "min-actions") return plural(value, "action");
  return objective === "min-losses" ? `${Number((1000 * value).toPrecision(LOSS_DIGITS))} kW` : percent(value, 2);
}

/** A lower bound is rounded down, and so stays true. */
export function goalBound(objective: PlanObjective, { value, bound }: Progress): string {
  if (objective === "min-max-loading") return describeGap({ value, bound }).bound;
  if (objective === "min-actions" || bound <= 0) return goalFigure(objective, bound);
  const step = 10 ** (Math.floor(Math.log10(bound)) + 1 - LOSS_DIGITS);
  return goalFigure(objective, Math.floor(bound / step) * step);
}

export function describeProgress(objective: PlanObjective, progress: Progress): string {
  const name = objective === "min-actions" ? "" : `${GOAL_NAMES[objective]} `;
  return `${name}${goalFigure(objective, progress.value)}, bound ${goalBound(objective, progress)}`;
}
