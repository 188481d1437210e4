import type { Answer, Conflict, Objective, Scenario, ScenarioResult } from "gridbalance";
import { demandOf, type Severity, solutionSeverity } from "gridbalance/report";
import type { Catalogue } from "./flows.ts";

/** What is kept of a scenario's result: enough for a row, whatever the size of the network. */
export type Outcome = { name: string; severity: Severity } & (
  | (Pick<
      Answer,
      "status" | "value" | "bound" | "minLoad" | "maxLoad" | "loadReserve" | "actions" | "backup" | "refined"
    > & {
      busiest: string;
      idle: number;
    })
  // `sinks` are the first of those with demand in the conflict.
  | ({ status: "infeasible"; sinks: string[]; sinkCount: number } & Omit<Conflict, "nodes">)
  | { status: "unknown" }
  | { status: "error"; error: Error }
);

/** How many of a conflict's sinks a row names, without --all. */
const MOST_SINKS = 50;

export type Answered = Extract<Outcome, { value: number }>;

export function isAnswered(outcome: Outcome): outcome is Answered {
  return "value" in outcome;
}

export function outcomeOf(
  result: ScenarioResult,
  scenario: Scenario,
  catalogue: Catalogue,
  whole: boolean,
  objective: Objective | undefined,
): Outcome {
  const row = { name: result.name, severity: solutionSeverity(result, objective) };
  if ("error" in result) return { ...row, status: "error", error: result.error };
  const { solution } = result;
  if (solution.status === "unknown") return { ...row, status: "unknown" };
  if (solution.status === "infeasible") {
    const { nodes, ...conflict } = solution.conflict;
    const sinks = nodes.filter((id) => {
      const node = catalogue.node(id);
      return node !== undefined && (scenario.set?.[id]?.demand ?? demandOf(node)) > 0;
    });
    const named = whole ? sinks : sinks.slice(0, MOST_SINKS);
    return { ...row, status: "infeasible", ...conflict, sinks: named, sinkCount: sinks.length };
  }
  const { status, value, bound, minLoad, maxLoad, loadReserve, actions, backup, refined } = solution;
  const sources = catalogue.balanced(solution);
  const busiest = sources.reduce((most, each) => (each.load > most.load ? each : most), sources[0])?.id ?? "";
  const idle = catalogue.idleIn(solution);
  return { ...row, status, value, bound, minLoad, maxLoad, loadReserve, actions, backup, refined, busiest, idle };
}
