import { choice, EPSILON_RULE, list, number, type Rules, SEARCH_RULES } from "../options.ts";
import type { GridLimits, PlanObjective, PlanOptions, PowerFlowOptions } from "./results.ts";
import { OBJECTIVE_WORDS } from "./wire.generated.ts";

const LIMIT_RULES: Rules<GridLimits> = {
  minVoltage: number("a voltage per unit from 0 to 2, such as 0.9", (n) => n >= 0 && n <= 2),
  maxVoltage: number("a voltage per unit above 0, such as 1.1", (n) => n > 0),
  utilization: number("a number above 0, such as 0.8 for 80%", (n) => n > 0),
};

const lost = list("an array of the ids of branches and sources");

export const FLOW_RULES: Rules<PowerFlowOptions> = {
  actions: list('an array of actions, such as [{ id: "line 3", action: "open" }]'),
  lost,
  ...LIMIT_RULES,
  signal: SEARCH_RULES.signal,
};

export const PLAN_RULES: Rules<PlanOptions> = {
  objective: choice(...OBJECTIVE_WORDS),
  epsilon: EPSILON_RULE,
  maxActions: number("a whole number, 0 or more", (n) => n >= 0 && Math.floor(n) === n),
  ...LIMIT_RULES,
  fixed: list("an array of the ids of branches and switches"),
  lost,
  ...SEARCH_RULES,
};

export function objectiveOf({ objective, lost = [] }: PlanOptions): PlanObjective {
  return objective ?? (lost.length > 0 ? "min-actions" : "min-max-loading");
}
