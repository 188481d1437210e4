import { type Flows, GridbalanceError, type Network, type Solution, type SolveOptions } from "gridbalance";
import type { ReadResult } from "gridbalance/formats";
import { plural } from "gridbalance/report";
import type { Page } from "../terminal/page.ts";

export const LOOP_HINT = "Add --ties choose to let the solver pick which switches to open.";

export function isLoopError(error: unknown): boolean {
  // No other fault of a network concerns more than the two ends of an edge.
  return (
    error instanceof GridbalanceError && error.path?.startsWith("edges[") === true && (error.nodes?.length ?? 0) > 2
  );
}

/** Points to --ties choose, if ties were kept and there are any to move. */
export function addTiesHint(page: Page, network: Network, { ties }: Pick<SolveOptions, "ties">, goal: string): void {
  const count = network.nodes.filter((node) => node.type === "switch" && node.open && !node.outOfService).length;
  if (ties === "choose" || count === 0) return;
  page.hint(
    `${plural(count, "open tie was", "open ties were")} kept open. Add --ties choose to move the open points, which may ${goal}.`,
  );
}

/** Points to --sharing none, if the chosen ties leave a node fed from two sides. */
export function addRadialHint(page: Page, { orientation }: Flows): void {
  const fed = orientation.filter(({ flow }) => flow > 0).map(({ to }) => to);
  if (new Set(fed).size < fed.length)
    page.hint("Some nodes are fed from two sides at once. Add --sharing none for radial operation.");
}

/** Many of MATPOWER's distribution cases state 10 MW, whatever their demand. */
export function addCapacityHint(page: Page, format: ReadResult["format"], solution: Solution): void {
  if (format !== "matpower" || solution.status !== "infeasible" || solution.conflict.cause !== "source-capacity")
    return;
  page.hint("If the case's Pmax is only a placeholder, give the real capacity with --source-capacity.");
}
