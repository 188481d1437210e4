import { type BatchOptions, type Network, type Scenario, type ScenarioResult, solveAll } from "gridbalance";
import { networkWith } from "gridbalance/report";
import { type Batch, watched } from "../batch/run.ts";
import { tell } from "../terminal/output.ts";
import { Catalogue } from "./flows.ts";
import { type Outcome, outcomeOf } from "./outcome.ts";

/** Scenarios times nodes, from which searches of the ties take long enough to say so. */
const LONG_BATCH = 10_000;
const QUICK_LOOK =
  "With --ties choose, each case is a search that can take seconds. For a quick look, add --time-limit 100ms.";

/** `solveAll`, with progress on a terminal. Each result comes with what is kept of it. */
export async function* solveBatch(
  network: Network,
  batch: Batch<Scenario, BatchOptions>,
): AsyncGenerator<[ScenarioResult, Outcome]> {
  const { scenarios, options, values } = batch;
  const isUnlimited = options.timeLimit === undefined && options.workLimit === undefined;
  const isLong = isUnlimited && scenarios.length * network.nodes.length >= LONG_BATCH;
  if (!values.quiet && options.ties === "choose" && isLong) tell("hint", QUICK_LOOK);
  let catalogue: Catalogue | undefined;
  for await (const result of watched((settings) => solveAll(network, scenarios, settings), batch)) {
    // Only now has the solver checked the options.
    catalogue ??= new Catalogue(networkWith(network, { set: options.set }), options.backup);
    yield [result, outcomeOf(result, scenarios[result.index], catalogue, values.all === true, options.objective)];
  }
}
