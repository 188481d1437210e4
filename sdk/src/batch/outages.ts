import type { GridScenario } from "../core/grid/results.ts";
import type { Grid } from "../core/grid/types.ts";
import { networkOutages } from "../core/network/scenario.ts";
import type { ReadonlyNetwork, Scenario } from "../core/network/types.ts";
import { isRecord } from "../core/wording.ts";
import { gridOutages } from "./grid/scenario.ts";

/** For a value of the type `any`, as from `JSON.parse`, the result fits both `solveAll` and `planAll`. */
export function outageScenarios(given: Grid & ReadonlyNetwork): (GridScenario & Scenario)[];
/** Loses each grid connection, then each line and transformer, that is in service and closed. Its id names the scenario. */
export function outageScenarios(grid: Grid): GridScenario[];
/** Loses each source, then each closed switch, in the order of the nodes. A scenario's name is the id of what is lost. */
export function outageScenarios(network: ReadonlyNetwork): Scenario[];
export function outageScenarios(given: Grid | ReadonlyNetwork): GridScenario[] | Scenario[] {
  const isGrid =
    isRecord(given) && !("nodes" in given) && ("buses" in given || "grid" in given) && !("network" in given);
  return isGrid ? gridOutages(given as Grid) : networkOutages(given as ReadonlyNetwork);
}
