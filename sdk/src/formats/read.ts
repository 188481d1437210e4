import { checkOptions } from "../core/options.ts";
import type { Network } from "../core/types.ts";
import { isRecord } from "../core/wording.ts";
import { gridToNetwork } from "./grid/network.ts";
import { checkNodeCount } from "./limits.ts";
import { readMatpower } from "./matpower/read.ts";
import { listSome, quote, type TextFile, unreadable, Warnings } from "./messages.ts";
import { READ_RULES } from "./options.ts";
import { isPandapower } from "./pandapower/frames.ts";
import { readPandapower } from "./pandapower/read.ts";
import { readTables } from "./tables/network.ts";
import { decodeFiles } from "./text/decode.ts";
import { parseJson, parsePythonJson } from "./text/json.ts";
import { recogniseText } from "./text/recognise.ts";
import type { Format, Input, ReadOptions, ReadResult } from "./types.ts";

/**
 * Reads a network from pandapower JSON, a MATPOWER case, tables of nodes and edges, or our own JSON.
 * Throws a `GridbalanceError` that names the cause and, where there is one, the line.
 */
export function readNetwork(input: Input, options?: ReadOptions): ReadResult {
  const checked = checkOptions<ReadOptions>(options, READ_RULES, "readNetwork");
  const warnings = new Warnings();
  const { network, format } = readFiles(decodeFiles(input, checked, warnings), checked, warnings);
  checkNodeCount(network.nodes.length);
  if (checked.sourceCapacity !== undefined && (format === "json" || format === "csv")) {
    for (const node of network.nodes) if (node?.type === "source") node.capacity = checked.sourceCapacity;
  }
  return { network, format, warnings: warnings.list() };
}

function readFiles(files: TextFile[], options: ReadOptions, warnings: Warnings): { network: Network; format: Format } {
  const formats = files.map((file) => options.format ?? recogniseText(file));
  const whole = formats.findIndex((format) => format !== "csv");
  if (whole < 0) return { network: readTables(files, options, warnings), format: "csv" };
  const file = files[whole];
  if (files.length > 1) {
    throw unreadable(file, "This is a whole network, so give it alone. Only tables of nodes and edges come in pairs.");
  }
  if (formats[0] === "matpower") {
    return { network: gridToNetwork(readMatpower(file, warnings), options, warnings), format: "matpower" };
  }
  const { value, strict } = parsePythonJson(file);
  if (options.format ? options.format === "pandapower" : isPandapower(value)) {
    return { network: gridToNetwork(readPandapower(file, value, warnings), options, warnings), format: "pandapower" };
  }
  // Only Python writes a bare NaN. In our own format it would pass for a missing, and so unlimited, capacity.
  return { network: ownNetwork(file, strict ? value : parseJson(file)), format: "json" };
}

/** Checks the outline only: the solver checks the nodes and edges, as it does for any network. */
function ownNetwork(file: TextFile, value: unknown): Network {
  if (isRecord(value) && Array.isArray(value.nodes) && Array.isArray(value.edges)) return value as unknown as Network;
  const keys = isRecord(value) ? Object.keys(value).map(quote) : [];
  const found = keys.length > 0 ? `the keys ${listSome(keys)}` : "neither";
  throw unreadable(
    file,
    `This JSON is not a network: it needs the lists "nodes" and "edges", or the tables of a pandapower net, and has ${found}.`,
  );
}
