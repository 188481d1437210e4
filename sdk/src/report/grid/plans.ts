import type { GridViolation, Plan, PlanResult, PowerFlow } from "../../core/grid/results.ts";
import { tidySum } from "../../formats/decimal.ts";
import type { Severity } from "../ranking.ts";

export function hasPlan({ status }: Pick<Plan, "status">): boolean {
  return status !== "infeasible" && status !== "unknown";
}

/** The violations but for dark buses, which are better told as demand without supply. */
export function brokenLimits({ violations }: Pick<PowerFlow, "violations">): GridViolation[] {
  return violations.filter(({ kind }) => kind !== "unsupplied");
}

/** The demand that had supply before the plan, and has none after it. */
export function shedBy({ restoration }: Plan): number {
  return tidySum(restoration?.dark.map(({ shed }) => shed) ?? []);
}

/** No plan is worst. Then count the demand left dark, whether a limit is broken, the demand lost and the loading. */
export function planSeverity(result: PlanResult): Severity {
  if ("error" in result) return [1, 0, 0, 0, 0];
  const { before, after } = result.plan;
  if (!hasPlan(result.plan)) return [1, before.unsupplied, 0, 0, 0];
  return [0, after.unsupplied, Math.sign(brokenLimits(after).length), before.unsupplied, after.maxLoading || 0];
}
