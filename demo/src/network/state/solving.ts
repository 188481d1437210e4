import { evaluate, type GridbalanceError, solve } from "gridbalance";
import { type Controls, outcomeAt } from "../../shared/state/solving.ts";
import type { Outcome } from "../model/outcome.ts";
import { arcsOf, studiedNetwork } from "../model/what-if.ts";
import { project } from "./project.ts";

export const outcome = outcomeAt<Outcome>("network");

export async function solveNetwork(controls: Controls): Promise<Outcome> {
  const asked = { project: project.peek(), network: studiedNetwork(project.peek()) };
  const { settings, reversed } = asked.project;
  const { network } = asked;
  try {
    if (!reversed) return { ...asked, kind: "solved", solution: await solve(network, { ...settings, ...controls }) };
    const { sharing, utilization } = settings;
    const evaluation = await evaluate(network, arcsOf(network, reversed), { sharing, utilization });
    return { ...asked, kind: "evaluated", evaluation };
  } catch (error) {
    return { ...asked, kind: "failed", error: error as Error, nodes: (error as GridbalanceError).nodes ?? [] };
  }
}
