import { pairKey } from "../../core/groups.ts";
import type { Edge, Network, Node } from "../../core/network/types.ts";
import { lookalike } from "../../core/spelling.ts";
import { tidySum } from "../decimal.ts";
import { element, idMaker, limit } from "../grid/draft.ts";
import { located, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import type { Row } from "../tables/rows.ts";
import { edgeTypeOf, nodeTypeOf, plainWord } from "../tables/words.ts";
import type { TextOptions } from "../types.ts";
import type { Column } from "./columns.ts";
import { findTables, type NetworkTable } from "./table.ts";

/** Reads a table of nodes and a table of edges, in either order. */
export function readNodesAndEdges(files: TextFile[], options: TextOptions, warnings: Warnings): Network {
  const tables = findTables(files, options, warnings);
  const [nodeTables, edgeTables] = ["nodes", "edges"].map((kind) => tables.filter((table) => table.kind === kind));
  if (nodeTables.length === 0)
    throw unreadable(files[0], "This is a table of edges. Give the table of nodes too, with the columns id and type.");
  if (edgeTables.length === 0)
    throw unreadable(files[0], "This is a table of nodes. Give the table of edges too, with the columns from and to.");
  const empty = tables.find(({ rows }) => rows.length === 0);
  if (empty) throw empty.error(empty.header, `The table of ${empty.kind} has a header but no rows.`);
  agreeOnUnits(tables, warnings);

  const nodes = new Map<string, Node>();
  for (const table of nodeTables) {
    for (const row of table.rows) {
      const node = readNode(table, row, warnings);
      if (nodes.has(node.id)) throw table.error(row, `The id ${quote(node.id)} is used a second time.`);
      nodes.set(node.id, node);
    }
  }
  const listed = nodes.size;
  const edges = readEdges(edgeTables, nodes, warnings);
  if (nodes.size > listed && ![...nodes.values()].some((node) => node.type === "switch" && !node.open)) {
    warnings.add(
      'Only the open edges are switches, so no other edge can be opened. Mark those that can in a column "switchable".',
    );
  }
  return { nodes: [...nodes.values()], edges };
}

/** The model has no unit of its own, so values stay as they are unless the headers differ in theirs. */
function agreeOnUnits(tables: NetworkTable[], warnings: Warnings): void {
  if (new Set(tables.flatMap(({ exponents }) => [...exponents.values()])).size < 2) return;
  for (const table of tables) {
    const bare = table.powerColumns.find((column) => !table.exponents.has(column));
    if (bare)
      throw table.error(
        table.header,
        `The columns differ in their units, so the ${bare} needs one too, as in "${bare} (kW)".`,
      );
    table.convertsToMegawatts = true;
  }
  warnings.add("The columns differ in their units, so all values are converted to MW.");
}

function readNode(table: NetworkTable, row: Row, warnings: Warnings): Node {
  const [idColumn, ...labelColumns] = (["id", "name", "label"] as const).filter((column) => table.has(column));
  const id = table.text(row, idColumn);
  if (id === "") throw table.error(row, "This row has no id.");
  if (table.isBlank(row, "type")) throw table.error(row, `${quote(id)} has no type. Write source, switch or sink.`);
  const type = nodeTypeOf(table.text(row, "type"));
  if (!type) throw table.cellError(row, "type", "is not a known type. Write source, switch or sink");

  const isSink = type === "sink" || type === "junction";
  const [own, other]: Column[] = isSink ? ["demand", "capacity"] : ["capacity", "demand"];
  const amount = table.power(row, own) ?? table.power(row, "value");
  if (table.power(row, other) && type !== "source") {
    if (!isSink)
      throw table.error(row, `${quote(id)} is a ${type}, and cannot have a demand. Put it on a sink joined to it.`);
    if (amount !== undefined || type === "junction")
      warnings.addItem(located(table.file, "A sink has no capacity, so these are left out"), quote(id));
  }
  const label = labelColumns.map((column) => table.text(row, column)).find(Boolean);
  const caption = element({ label, x: table.coordinate(row, "x"), y: table.coordinate(row, "y") });
  const state = table.state(row, type === "tie");

  if (type === "switch" || type === "tie") return { id, type: "switch", ...limit(amount), ...state, ...caption };
  if (state.open)
    throw table.error(
      row,
      `${quote(id)} is not a switch, so it cannot be open or out of service. Remove the row or the mark.`,
    );
  if (type === "source") return { id, type, ...sourceAmounts(table, row, id, amount, warnings), ...caption };
  if (amount === Infinity || (amount === undefined && type === "sink")) {
    throw table.error(row, `The sink ${quote(id)} needs a number in a column "demand". Write 0 if it draws nothing.`);
  }
  return { id, type: "sink", demand: amount ?? 0, ...caption };
}

/** A 0 may be a placeholder, and a load that of the whole feeder, so both are pointed out. */
function sourceAmounts(
  table: NetworkTable,
  row: Row,
  id: string,
  capacity: number | undefined,
  warnings: Warnings,
): { capacity: number; demand?: number } {
  if (capacity === undefined || capacity === Infinity)
    throw table.error(row, `The source ${quote(id)} needs a capacity, as a number.`);
  if (capacity === 0) warnings.addItem(located(table.file, "Sources with a capacity of 0 give nothing"), quote(id));
  const demand = table.power(row, "demand");
  if (!demand) return { capacity };
  if (demand === Infinity) throw table.error(row, `The demand of ${quote(id)} must be a number.`);
  warnings.addItem(located(table.file, "These sources also consume the demand in their row"), quote(id));
  return { capacity, demand };
}

/** A type that is not known, such as a make of cable, is a plain edge. */
function typeOfEdge(table: NetworkTable, row: Row, warnings: Warnings): ReturnType<typeof edgeTypeOf> {
  const cell = table.text(row, "type");
  const type = edgeTypeOf(cell);
  if (type || table.isBlank(row, "type")) return type;
  const meant = lookalike(cell, ["switch", "breaker"]);
  if (meant) throw table.cellError(row, "type", `looks like a misspelt "${meant}"`);
  const heading = 'Types other than "line", "switch" and "tie" are read as lines';
  warnings.addItem(located(table.file, heading), `${quote(cell)} on line ${row.line}`);
  return "line";
}

/** An edge that is open or switchable becomes a switch, which is added to the nodes. */
function readEdges(tables: NetworkTable[], nodes: Map<string, Node>, warnings: Warnings): Edge[] {
  const edges = new Map<string, Edge>();
  // An accent may be one character in one table, and two in the other.
  const accented = new Map([...nodes.keys()].filter((id) => /[^ -~]/.test(id)).map((id) => [id.normalize(), id]));
  const numbered = idMaker();
  const connect = (edge: Edge): void => {
    const pair = pairKey(edge.from, edge.to);
    const twin = edges.get(pair);
    if (!twin) {
      edges.set(pair, edge);
      return;
    }
    warnings.addItem("Parallel edges are merged, and their ratings added", `${quote(edge.from)} to ${quote(edge.to)}`);
    edges.set(pair, {
      from: twin.from,
      to: twin.to,
      ...limit(tidySum([twin.capacity ?? Infinity, edge.capacity ?? Infinity])),
    });
  };
  for (const table of tables) {
    for (const row of table.rows) {
      const [from, to] = (["from", "to"] as const).map((column) => endOf(table, row, column, nodes, accented));
      if (from === to) throw table.error(row, `This edge joins ${quote(from)} to itself.`);
      const rating = limit(table.power(row, "capacity"));
      const type = typeOfEdge(table, row, warnings);
      const state = table.state(row, type === "tie");
      const isSwitchable = table.flag(row, "switchable") ?? (type === "switch" || type === "tie");
      if (!isSwitchable && !state.open) {
        connect({ from, to, ...rating });
        continue;
      }
      const name = table.text(row, "id");
      const wanted = name && !nodes.has(name) ? name : `${from}-${to}`;
      let id = numbered(wanted);
      while (nodes.has(id)) id = numbered(wanted);
      if (id !== wanted) warnings.addItem("Switches whose id is taken get a number", quote(id));
      nodes.set(id, { id, type: "switch", ...rating, ...state });
      connect({ from, to: id });
      connect({ from: id, to });
    }
  }
  return [...edges.values()];
}

function endOf(
  table: NetworkTable,
  row: Row,
  column: "from" | "to",
  nodes: Map<string, Node>,
  accented: Map<string, string>,
): string {
  const id = table.text(row, column);
  const found = nodes.has(id) ? id : accented.get(id.normalize());
  if (found !== undefined) return found;
  if (id === "") throw table.error(row, `This edge has no "${column}" end.`);
  // A spreadsheet may have turned 007 into 7 in one of the two tables.
  const loose = (text: string): string => plainWord(text.normalize().replace(/[.,]0$/, "")).replace(/^0+/, "");
  const wanted = loose(id);
  const near = [...nodes.keys()].find((known) => loose(known) === wanted);
  throw table.cellError(row, column, `is not in the table of nodes${near ? `, though ${quote(near)} is` : ""}`);
}
