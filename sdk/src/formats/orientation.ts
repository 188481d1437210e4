import { GridbalanceError } from "../core/error.ts";
import type { Arc, ReadonlyNetwork } from "../core/network/types.ts";
import { checkOptions } from "../core/options.ts";
import { isRecord, mustBe, quote } from "../core/wording.ts";
import { unreadable, Warnings } from "./messages.ts";
import { readArcs } from "./nodes-edges/arcs.ts";
import { READ_RULES } from "./options.ts";
import { decodeFiles } from "./text/decode.ts";
import { parseJson } from "./text/json.ts";
import type { Input, ReadOptions } from "./types.ts";

/** Reads the arcs for `evaluate`, which checks them, from a JSON list, a table, or a result as JSON or CSV. */
export function readOrientation(
  input: Input,
  network: ReadonlyNetwork,
  options?: ReadOptions,
): { orientation: Arc[]; warnings: string[] } {
  if (!Array.isArray(network?.nodes)) {
    throw new GridbalanceError("invalid-network", mustBe("The network", "an object with nodes and edges", network));
  }
  const warnings = new Warnings();
  const [file] = decodeFiles(input, checkOptions(options, READ_RULES, "readOrientation"), warnings);
  const ids = new Set(network.nodes.map((node) => node?.id));
  const json = /^\s*[[{]/.test(file.text) ? parseJson(file) : readArcs(file, ids);
  const orientation = isRecord(json) ? json.orientation : json;
  if (Array.isArray(orientation)) return { orientation, warnings: warnings.list() };
  if (isRecord(json) && typeof json.status === "string") {
    throw unreadable(file, `This result has no orientation, as its status is ${quote(json.status)}.`);
  }
  const kinds = "a JSON list of arcs, a table with the columns from and to, or what solve printed with --json or --csv";
  throw unreadable(file, `This is not an orientation. Give ${kinds}.`);
}
