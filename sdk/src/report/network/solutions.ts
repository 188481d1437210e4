import type { Answer, Loads, Objective, ScenarioResult, Solution } from "../../core/network/types.ts";
import type { Severity } from "../ranking.ts";

export function isAnswer(solution: Solution): solution is Answer {
  return solution.status !== "infeasible" && solution.status !== "unknown";
}

/** The figure that an objective makes best. For `"feasible"` it is the highest load. */
export function figureOf(loads: Omit<Loads, "sources">, objective: Objective = "min-max-load"): number {
  if (objective === "max-min-load") return loads.minLoad;
  return objective === "min-load-reserve" ? loads.loadReserve : loads.maxLoad;
}

/** Demand that is cut off is worst, then other conflicts, then results with no verdict, then answers by their figure. */
export function solutionSeverity(result: ScenarioResult, objective: Objective = "min-max-load"): Severity {
  if ("error" in result || result.solution.status === "unknown") return [1, 0, 0];
  const { solution } = result;
  if (solution.status === "infeasible") {
    const { cause, demand, requiredLoad = 0 } = solution.conflict;
    return [cause !== "cut-off" ? 3 : demand > 0 ? 4 : 2, demand, requiredLoad];
  }
  const figure = objective === "feasible" ? solution.maxLoad : solution.value;
  return [0, objective === "max-min-load" ? -figure : figure, 0];
}
