import { encodeNetwork } from "../core/network/encode.ts";
import { matches } from "../core/network/orientation.ts";
import { refit } from "../core/network/refit.ts";
import type { Arc, Network } from "../core/network/types.ts";
import { checkOptions } from "../core/options.ts";
import { isRecord, quote } from "../core/wording.ts";
import { located, type TextFile, unreadable, Warnings } from "./messages.ts";
import { readArcs } from "./nodes-edges/arcs.ts";
import { READ_RULES } from "./options.ts";
import { decodeFiles } from "./text/decode.ts";
import { parseJson } from "./text/json.ts";
import type { Input, ReadOptions } from "./types.ts";

/**
 * Reads the arcs for `evaluate` from a JSON list, a table, or a result as JSON or CSV. Judge them on the `network` that
 * is returned: it is the given one, unless an earlier release's result opens a branch that has no switch.
 */
export function readOrientation(
  input: Input,
  network: Network,
  options?: ReadOptions,
): { network: Network; orientation: Arc[]; warnings: string[] } {
  const warnings = new Warnings();
  const [file] = decodeFiles(input, checkOptions(options, READ_RULES, "readOrientation"), warnings);
  const encoded = encodeNetwork(network);
  const orientation = arcsIn(file, new Set(encoded.ids));
  const fit = matches(orientation, encoded) ? undefined : refit(network, orientation);
  if (!fit) return { network, orientation, warnings: warnings.list() };
  warnings.add(located(file, REFITTED));
  for (const id of fit.unswitched) warnings.addItem(located(file, UNSWITCHED), quote(id));
  return { network: fit.network as Network, orientation: fit.orientation, warnings: warnings.list() };
}

const REFITTED =
  "This orientation has other switches or spare buses than the network, as a result of an earlier release may. Its arcs are carried over, and each branch keeps its direction.";
const UNSWITCHED =
  "This orientation cannot be carried out, as it opens branches that have no switch. It is judged as if these had one";

function arcsIn(file: TextFile, ids: Set<string>): Arc[] {
  const json = /^\s*[[{]/.test(file.text) ? parseJson(file) : readArcs(file, ids);
  const orientation = isRecord(json) ? json.orientation : json;
  if (Array.isArray(orientation)) return orientation;
  if (isRecord(json) && typeof json.status === "string") {
    throw unreadable(file, `This result has no orientation, as its status is ${quote(json.status)}.`);
  }
  const kinds = "a JSON list of arcs, a table with the columns from and to, or what solve printed with --json or --csv";
  throw unreadable(file, `This is not an orientation. Give ${kinds}.`);
}
