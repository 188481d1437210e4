import type { Conflict, Loads, ScenarioResult } from "gridbalance";
import { solutionSeverity } from "gridbalance/report";
import type { Ranked } from "../../shared/model/project.ts";
import { amount, percent } from "../../shared/model/words.ts";

export interface Finding extends Ranked {
  loads?: Loads;
  isProved: boolean;
  actions: number;
  /** Why there are no loads. */
  failure: string;
}

export function findingOf(result: ScenarioResult, unit: string): Finding {
  const { index, name } = result;
  const base = { index, name, severity: solutionSeverity(result), isProved: false, actions: 0, failure: "" };
  if ("error" in result) return { ...base, failure: result.error.message };
  const { solution } = result;
  if (solution.status === "unknown") return { ...base, failure: "No answer within the search's limit" };
  if (solution.status === "infeasible")
    return { ...base, isProved: true, failure: conflictWords(solution.conflict, unit) };
  const { minLoad, maxLoad, loadReserve, sources, status, actions = [] } = solution;
  const loads = { minLoad, maxLoad, loadReserve, sources };
  return { ...base, loads, isProved: status !== "stopped", actions: actions.length };
}

function conflictWords({ cause, demand, requiredLoad }: Conflict, unit: string): string {
  const needed = amount(demand, unit);
  if (cause === "cut-off") return `Cuts off a demand of ${needed}`;
  if (requiredLoad !== undefined) return `Needs a load of ${percent(requiredLoad)} to supply ${needed}`;
  return `${cause === "rating" ? "Ratings are too low for" : "Cannot supply"} a demand of ${needed}`;
}
