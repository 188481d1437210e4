import type { EvaluateOptions, Evaluation, Flows, Network } from "gridbalance";
import { plural } from "gridbalance/report";
import { shortPercent } from "../figures.ts";
import type { Page } from "../terminal/page.ts";
import { addRange, addSources, addTightest, Catalogue, describeNetwork } from "./flows.ts";
import { addSupplies } from "./supplies.ts";
import { addSwitchesToOpen } from "./switches.ts";

export function hasFlows(evaluation: Evaluation): evaluation is Evaluation & Flows {
  return evaluation.orientation !== undefined;
}

export function addEvaluation(page: Page, network: Network, evaluation: Evaluation, options: EvaluateOptions): void {
  const { feasible, violations } = evaluation;
  if (feasible) page.say(`Feasible, with a highest load of ${shortPercent(evaluation.maxLoad ?? 0)}.`, "bold");
  else page.say(`Infeasible, with ${plural(violations.length, "violation")}.`, "bold");
  const catalogue = new Catalogue(network);
  if (hasFlows(evaluation)) addRange(page, catalogue, evaluation);
  if (violations.length > 0) page.heading("Violations");
  for (const { message } of violations) page.say(message, "red", 2);
  if (hasFlows(evaluation)) {
    addSources(page, catalogue, evaluation);
    addSwitchesToOpen(page, catalogue, evaluation);
    addTightest(page, catalogue, evaluation, options.utilization);
    addSupplies(page, evaluation.supplies);
  }
  page.gap();
  page.say(describeNetwork(network), "dim");
}
