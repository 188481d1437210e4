import { GridbalanceError } from "../../core/error.ts";
import type { Evaluation, Network, Solution } from "../../core/network/types.ts";
import { tidy } from "../decimal.ts";
import { type CsvCell, writeCsv } from "../tables/write.ts";

const HEADER = ["kind", "id", "label", "from", "to", "flow", "capacity", "load", "state", "action"];

/** Writes a result as one table, with a row for each source, switch, demand, edge and traced supply. The result must have flows. */
export function writeResultCsv(network: Network, result: Solution | Evaluation): string {
  const { sources, switches, orientation, supplies = [] } = result as Evaluation;
  if (!sources || !switches || !orientation) {
    throw new GridbalanceError("invalid-orientation", "This result has no flows, so there is no table to write.");
  }
  const nodes = new Map(network.nodes.map((node) => [node.id, node]));
  const actions = new Map(("actions" in result ? result.actions : undefined)?.map(({ id, action }) => [id, action]));
  const rows: CsvCell[][] = [HEADER];
  const start = (kind: string, id: string): CsvCell[] => [kind, id, nodes.get(id)?.label, "", ""];
  const capacityOf = (id: string): number | undefined => {
    const node = nodes.get(id);
    return node?.type === "sink" ? undefined : node?.capacity;
  };

  for (const { id, output, load } of sources) rows.push([...start("source", id), output, capacityOf(id), load, "", ""]);
  for (const { id, flow, open } of switches) {
    rows.push([...start("switch", id), ...loading(flow, capacityOf(id)), open ? "open" : "closed", actions.get(id)]);
  }
  for (const node of network.nodes) {
    const consumes = node.type === "sink" || (node.type === "source" && node.demand);
    if (consumes) rows.push([...start("sink", node.id), node.demand, "", "", "", ""]);
  }
  for (const [i, { from, to, flow }] of orientation.entries()) {
    rows.push(["edge", "", "", from, to, ...loading(flow, network.edges[i]?.capacity), "", ""]);
  }
  for (const { source, sink, amount } of supplies) rows.push(["supply", "", "", source, sink, amount, "", "", "", ""]);
  return writeCsv(rows);
}

function loading(flow: number, capacity: number | undefined): CsvCell[] {
  return [flow, capacity, capacity ? tidy(flow / capacity) : undefined];
}
