import { evaluate } from "gridbalance";
import { type NetworkAndGrid, type ReadOptions, readNetworkAndGrid } from "gridbalance/formats";
import { optionsOf, READING, type Values } from "../flags.ts";
import { loadFiles, warn } from "../input.ts";

/** Reads the network and its grid, if any, and prints the warnings. `others` are the command's further files. */
export async function loadNetwork(paths: string[], values: Values, others: string[] = []): Promise<NetworkAndGrid> {
  const result = readNetworkAndGrid(await loadFiles(paths, others), optionsOf<ReadOptions>(READING, values));
  warn(result.warnings, values);
  return result;
}

/** For a command that looks into the network before the solver has checked it. */
export async function loadCheckedNetwork(
  paths: string[],
  values: Values,
  others: string[] = [],
): Promise<NetworkAndGrid> {
  const result = await loadNetwork(paths, values, others);
  // Our own JSON is read as it stands. Evaluating it checks every node and edge, and allows loops.
  if (result.format === "json") await evaluate(result.network, result.network.edges);
  return result;
}
