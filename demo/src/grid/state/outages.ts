import { outageScenarios, planAll, powerFlow } from "gridbalance";
import { Study } from "../../shared/state/study.ts";
import { type Finding, findingOf } from "../model/findings.ts";
import { planOptionsOf, studiedGrid } from "../model/project.ts";
import { project } from "./project.ts";

export const outages = new Study<Finding>((signal) => {
  const { settings } = project.peek();
  const grid = studiedGrid(project.peek());
  const scenarios = outageScenarios(grid);
  async function* rows(): AsyncIterable<Finding> {
    // What carries most goes first, so that a long ranking soon shows its worst.
    const { branches, sources } = await powerFlow(grid, { signal });
    const carried = new Map([...branches, ...sources].map(({ id, p }) => [id, Math.abs(p) || 0]));
    scenarios.sort((a, b) => (carried.get(b.name) ?? 0) - (carried.get(a.name) ?? 0));
    // With no time limit, a row has the very plan that a click on it shows.
    const options = { ...planOptionsOf(settings, []), objective: settings.outageObjective, signal };
    for await (const result of planAll(grid, scenarios, options)) yield findingOf(result);
  }
  return { total: scenarios.length, rows: rows() };
});
