import type { Grid } from "../core/grid/types.ts";
import type { Network } from "../core/network/types.ts";
import { checkOptions } from "../core/options.ts";
import { readContents } from "./contents.ts";
import type { GridReading } from "./grid/draft.ts";
import { checkGrid } from "./grid/json.ts";
import { deriveNetwork } from "./grid/network.ts";
import { withOptions } from "./grid/options.ts";
import { checkNodeCount } from "./limits.ts";
import { type TextFile, unreadable, Warnings } from "./messages.ts";
import { NETWORK_RULES, READ_RULES } from "./options.ts";
import { decodeFiles } from "./text/decode.ts";
import type { GridResult, Input, NetworkAndGrid, NetworkOptions, ReadOptions, ReadResult } from "./types.ts";

/**
 * Reads a network from pandapower JSON, a MATPOWER case, tables, or our own JSON of a network or a grid.
 * Throws a `GridbalanceError` that names the cause and, where there is one, the line.
 */
export function readNetwork(input: Input, options?: ReadOptions): ReadResult {
  const { network, format, warnings } = readBoth(input, checkOptions(options, READ_RULES, "readNetwork"));
  return { network, format, warnings };
}

/** Reads a grid, for `powerFlow` and `plan`. It takes what `readNetwork` takes, but for files that hold only a network. */
export function readGrid(input: Input, options?: ReadOptions): GridResult {
  const { grid, format, warnings } = openGrid(input, checkOptions(options, READ_RULES, "readGrid"));
  return { grid, format, warnings };
}

/** As `readGrid`, with what it takes to write into the files. */
export function openGrid(input: Input, options: ReadOptions): GridResult & GridReading & { files: TextFile[] } {
  const warnings = new Warnings();
  const files = decodeFiles(input, options, warnings);
  const contents = readContents(files, options, warnings, true);
  if ("network" in contents) throw unreadable(files[0], ONLY_A_NETWORK);
  if (contents.fault) throw contents.fault;
  checkNodeCount(contents.grid.buses.length);
  const own = warnings.for("grid");
  return { ...contents, files, grid: withOptions(contents.grid, options, own), warnings: own.list() };
}

const ONLY_A_NETWORK =
  "This is a network of sources, switches and sinks, which only solve and evaluate take. A power flow or a plan needs a grid " +
  "of buses and branches: pandapower JSON, a MATPOWER case, tables of branches and loads, or a grid JSON.";

/** Gives the results of `readNetwork` and of `readGrid` at the cost of one. It throws only where the former does. */
export function readNetworkAndGrid(input: Input, options?: ReadOptions): NetworkAndGrid {
  return readBoth(input, checkOptions(options, READ_RULES, "readNetworkAndGrid"));
}

/** The network of a grid, as `readNetwork` derives it from a file. */
export function networkOf(grid: Grid, options?: NetworkOptions): { network: Network; warnings: string[] } {
  const checked = checkOptions<NetworkOptions>(options, NETWORK_RULES, "networkOf");
  checkGrid(grid);
  const warnings = new Warnings();
  return { network: deriveNetwork(grid, checked, warnings), warnings: warnings.list() };
}

function readBoth(input: Input, options: ReadOptions): NetworkAndGrid {
  const warnings = new Warnings();
  const contents = readContents(decodeFiles(input, options, warnings), options, warnings);
  const { format } = contents;
  const [ofNetwork, ofGrid] = [warnings.for("network"), warnings.for("grid")];
  if ("network" in contents) {
    const { network } = contents;
    checkNodeCount(network.nodes.length);
    if (options.sourceCapacity !== undefined) {
      for (const node of network.nodes) if (node?.type === "source") node.capacity = options.sourceCapacity;
    }
    return { network, format, warnings: ofNetwork.list(), gridWarnings: [] };
  }
  const network = deriveNetwork(contents.grid, options, ofNetwork);
  const result = { network, format, warnings: ofNetwork.list() };
  if (contents.fault) return { ...result, gridError: contents.fault, gridWarnings: [] };
  return { ...result, grid: withOptions(contents.grid, options, ofGrid), gridWarnings: ofGrid.list() };
}
