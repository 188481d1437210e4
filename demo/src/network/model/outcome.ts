import type { Answer, Evaluation, Flows, Network, Solution } from "gridbalance";
import { isAnswer } from "gridbalance/report";
import type { NetworkProject } from "./project.ts";

type Result =
  | { kind: "solved"; solution: Solution }
  | { kind: "evaluated"; evaluation: Evaluation }
  | { kind: "failed"; error: Error; nodes: string[] };

/** A result, with the project that asked for it and the network that the solver saw. */
export type Outcome = Result & { project: NetworkProject; network: Network };

export function answerOf(outcome: Outcome | undefined): Answer | undefined {
  return outcome?.kind === "solved" && isAnswer(outcome.solution) ? outcome.solution : undefined;
}

export function flowsOf(outcome: Outcome | undefined): Flows | undefined {
  if (outcome?.kind !== "evaluated") return answerOf(outcome);
  return outcome.evaluation.sources && outcome.evaluation.orientation ? (outcome.evaluation as Flows) : undefined;
}

/** The nodes at fault, and the wider part that the fault concerns. */
export function troubleOf(outcome: Outcome | undefined): { causes: string[]; affected: string[] } {
  if (outcome?.kind === "failed") return { causes: [], affected: outcome.nodes };
  if (outcome?.kind === "evaluated") {
    const nodes = outcome.evaluation.violations.flatMap((violation) => violation.nodes);
    return { causes: nodes, affected: nodes };
  }
  if (outcome?.kind !== "solved" || outcome.solution.status !== "infeasible") return { causes: [], affected: [] };
  return { causes: outcome.solution.conflict.limits, affected: outcome.solution.conflict.nodes };
}
