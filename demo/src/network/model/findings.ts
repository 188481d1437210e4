import type { Conflict, Loads, ScenarioResult } from "gridbalance";
import { amount, percent } from "../../shared/model/words.ts";
import { isAnswer } from "./outcome.ts";

/** The little that a study keeps of each solve, so that thousands fit in memory. */
export interface Finding {
  index: number;
  name: string;
  loads?: Loads;
  isProved: boolean;
  actions: number;
  conflict?: Pick<Conflict, "cause" | "demand" | "requiredLoad">;
  /** Why there is neither an answer nor a conflict. */
  problem?: string;
}

export function findingOf(result: ScenarioResult): Finding {
  const base = { index: result.index, name: result.name, isProved: false, actions: 0 };
  if ("error" in result) return { ...base, problem: result.error.message };
  const { solution } = result;
  if (isAnswer(solution)) {
    const { minLoad, maxLoad, loadReserve, sources, status, actions = [] } = solution;
    return {
      ...base,
      loads: { minLoad, maxLoad, loadReserve, sources },
      isProved: status !== "stopped",
      actions: actions.length,
    };
  }
  if (solution.status === "unknown") return { ...base, problem: "No answer within the search's limit" };
  const { cause, demand, requiredLoad } = solution.conflict;
  return { ...base, isProved: true, conflict: { cause, demand, requiredLoad } };
}

/** Failures by the demand at stake, then the undecided, then the rest by highest load. */
export function worstFirst(a: Finding, b: Finding): number {
  const rank = ({ conflict, loads }: Finding): number => (conflict ? 2 : loads ? 0 : 1);
  const size = ({ conflict, loads }: Finding): number => conflict?.demand ?? loads?.maxLoad ?? 0;
  return rank(b) - rank(a) || size(b) - size(a) || a.index - b.index;
}

export function failureWords({ conflict, problem = "" }: Finding, unit: string): string {
  if (!conflict) return problem;
  const demand = amount(conflict.demand, unit);
  if (conflict.cause === "cut-off") return `Cuts off a demand of ${demand}`;
  if (conflict.requiredLoad !== undefined)
    return `Needs a load of ${percent(conflict.requiredLoad)} to supply ${demand}`;
  return `${conflict.cause === "rating" ? "Ratings are too low for" : "Cannot supply"} a demand of ${demand}`;
}
