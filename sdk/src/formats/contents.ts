import type { Network } from "../core/network/types.ts";
import { isRecord } from "../core/wording.ts";
import type { GridReading } from "./grid/draft.ts";
import { isGridJson, readGridJson } from "./grid/json.ts";
import { readMatpower } from "./matpower/read.ts";
import { isSheet, listSome, quote, type TextFile, unreadable, type Warnings } from "./messages.ts";
import { isPandapower, JsonNet } from "./pandapower/frames.ts";
import { readPandapower } from "./pandapower/read.ts";
import { editPandapower } from "./pandapower/write.ts";
import { readPypsa } from "./pypsa/read.ts";
import { isPypsaExport } from "./pypsa/tables.ts";
import { hasGridOptions, readTables } from "./read-tables.ts";
import { parseJson, parsePythonJson } from "./text/json.ts";
import { recogniseText } from "./text/recognise.ts";
import type { Format, ReadOptions } from "./types.ts";
import { TableNet } from "./workbook/pandapower.ts";

/** What files hold: a grid, or only a network. */
export type Contents = { format: Format } & (GridReading | { network: Network });

/** Gives the files to the reader of their format. Tables that can be read either way give a grid if it is wanted. */
export function readContents(files: TextFile[], options: ReadOptions, warnings: Warnings, wantsGrid = false): Contents {
  // Before the formats are told apart, since its folder holds JSON too.
  if (isPypsaExport(files) && !hasGridOptions(options))
    return { ...readPypsa(files, options, warnings), format: "csv" };
  const formats = files.map((file) => (isSheet(file) ? "csv" : (options.format ?? recogniseText(file))));
  const whole = formats.findIndex((format) => format !== "csv");
  if (whole < 0) {
    const net = new TableNet(files);
    if (net.isPandapower()) return { ...readPandapower(net, warnings), format: "pandapower" };
    return { ...readTables(files, options, wantsGrid, warnings), format: "csv" };
  }
  const file = files[whole];
  if (files.length > 1) {
    throw unreadable(file, "This is a whole network, so give it alone. Only tables come in several files.");
  }
  if (formats[0] === "matpower") return { ...readMatpower(file, warnings), format: "matpower" };
  const { value, strict } = parsePythonJson(file);
  if (options.format ? options.format === "pandapower" : isPandapower(value)) {
    const reading = readPandapower(new JsonNet(file, value), warnings);
    return { ...reading, edit: (changes) => editPandapower(file, reading.grid, changes), format: "pandapower" };
  }
  // Only Python writes a bare NaN. In our own formats it would pass for a missing, and so unlimited, capacity.
  const own = strict ? value : parseJson(file);
  return {
    ...(isGridJson(own) ? readGridJson(file, own, warnings) : { network: ownNetwork(file, own) }),
    format: "json",
  };
}

/** Checks the outline only: the solver checks the nodes and edges, as it does for any network. */
function ownNetwork(file: TextFile, value: unknown): Network {
  if (isRecord(value) && Array.isArray(value.nodes) && Array.isArray(value.edges)) return value as unknown as Network;
  const keys = isRecord(value) ? Object.keys(value).map(quote) : [];
  const found = keys.length > 0 ? `the keys ${listSome(keys)}` : "none";
  throw unreadable(
    file,
    `This JSON is not a network: it needs the lists "nodes" and "edges", a grid's "buses" and "branches", or the tables of a pandapower net, and has ${found}.`,
  );
}
