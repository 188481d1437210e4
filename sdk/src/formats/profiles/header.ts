import type { Network, Node } from "../../core/network/types.ts";
import { located, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import { checkWidth } from "../tables/checks.ts";
import { eachRow, eachRowUnder, findHeader, type Row } from "../tables/rows.ts";
import { exponentOf, namesUnit } from "../tables/units.ts";
import { isRemark, plainWord } from "../tables/words.ts";
import { type Field, loosely, type NodeFinder, nodeFinder, splitUnit } from "./nodes.ts";

const TIME_TITLE =
  /^(time|timestamp|timestep|date|datetime|step|hour|day|month|year|period|interval|t|index|name|scenario|snapshot)(utc|h)?$/;
const REMARK_TITLE = /^(remark|note|comment|description)s?$/;
const NODES_TITLE = /^((bus|node|load|sink)(id|no|number|name)?|id)$/;
const FACTOR_TITLE =
  /^((load|demand)?(factor|multiplier|mult|scale|scaling|scalingfactor|level|pu|percent)|(load|demand)(%|percent))%?(pu)?$/;

export interface ValueColumn {
  position: number;
  /** Without one, it holds a factor for the demand of every node that has no column for it. */
  node: Node | undefined;
  field: Field;
  unit: string;
  /** Its line, where the table has a row for each node. */
  line: number | undefined;
}

export interface ProfileHeader {
  row: Row;
  delimiter: string;
  /** The columns whose cells name a step. */
  times: number[];
  values: ValueColumn[];
  eachStep(visit: (row: Row) => void): void;
}

/** A table with a row for each step. One that was turned to be so has the `lines` of its columns. */
interface Steps extends Pick<ProfileHeader, "row" | "delimiter" | "eachStep"> {
  lines?: number[];
  unit?: string;
}

export function findProfileHeader(file: TextFile, network: Network, warnings: Warnings): ProfileHeader {
  const finder = nodeFinder(network);
  const steps = findSteps(file, finder, warnings);
  if (!steps) {
    const example = quote(network.nodes.find(({ type }) => type === "sink")?.id ?? "bus 1");
    const message = `No header was found that names nodes of the network by their id, such as ${example}, or a column "factor".`;
    throw unreadable(file, message);
  }
  const { row, delimiter, eachStep } = steps;
  const header: ProfileHeader = { row, delimiter, eachStep, times: [], values: [] };
  const seen = new Set<string>();
  for (const [position, title] of row.cells.entries()) {
    const node = finder.byNameOrNumber(title);
    const line = steps.lines?.[position];
    // Before columns of nodes, a first column of factors names the steps.
    if (node || (isFactor(title) && (position > 0 || !row.cells.some(finder.byNameOrNumber)))) {
      const name = node ? quote(node.id) : "the factor";
      const field = node ? fieldOf(file, title, node, finder, line ?? row.line) : "demand";
      const key = node ? `${field} ${node.id}` : "";
      if (seen.has(key)) {
        throw unreadable(file, `There are two ${line ? "rows" : "columns"} for ${name}.`, line ?? row.line);
      }
      seen.add(key);
      const unit = node ? unitOf(title, node) || (steps.unit ?? "") : title.replace(/.*(%|percent).*|.*/is, "$1");
      if (node && unit !== "" && exponentOf(unit) === undefined) {
        throw unreadable(file, `${quote(title)} is not in a unit of power, such as kW or MW.`, line ?? row.line);
      }
      header.values.push({ position, node, field, unit, line });
    } else if (isTime(title)) {
      header.times.push(position);
    } else if (position === 0 && !looksLikeId(title, network)) {
      header.times.push(position);
      if (title)
        warnings.add(located(file, `The first column, ${quote(title)}, names no node, so it is read as the time.`));
    } else if (REMARK_TITLE.test(plainWord(title))) {
      warnings.addItem(located(file, "Columns of remarks are left out"), quote(title));
    } else if (title !== "" || line) {
      const message = `The ${line ? "row" : "column"} ${quote(title)} names no node of the network. Use a node's id, or a label that only one node has.`;
      throw unreadable(file, message, line ?? row.line);
    }
  }
  for (const { node } of header.values) {
    if (node?.type !== "source" || !node.demand || seen.has(`demand ${node.id}`)) continue;
    const heading = 'These columns give a capacity. For the demand, add one titled as in "house 1 demand"';
    warnings.addItem(located(file, heading), quote(node.id));
  }
  return header;
}

/** A bare name stands for a sink's demand, and for another node's capacity. */
function fieldOf(file: TextFile, title: string, node: Node, finder: NodeFinder, line: number): Field {
  const usual = node.type === "sink" ? "demand" : "capacity";
  const field = finder.fieldIn(title) ?? usual;
  if (field === usual || node.type === "source") return field;
  throw unreadable(file, `${quote(title)} gives a ${field}, but ${quote(node.id)} is a ${node.type}.`, line);
}

function findSteps(file: TextFile, finder: NodeFinder, warnings: Warnings): Steps | undefined {
  const headsNodes = ([first, ...rest]: string[]): boolean =>
    NODES_TITLE.test(plainWord(first)) && !finder.byName(first) && !rest.some((title) => isWordy(title, finder));
  const ofSteps = findHeader(file, ({ cells }) => (cells.length > 1 && headsNodes(cells) ? cells.length : 0));
  const byRows = ofSteps && turn(file, ofSteps.delimiter, ofSteps.header, finder);
  if (byRows) return byRows;
  const ofNodes = findHeader(file, ({ cells, line }) => {
    // Bare numbers are titles only in a row that cannot be one of values.
    const isTop = line === 1 && cells.length > 1 && cells.every(finder.byNameOrNumber);
    const takesNumbers = isTop || cells[0] === "" || isTime(cells[0]);
    const find = takesNumbers ? finder.byNameOrNumber : finder.byName;
    return cells.filter(find).length;
  });
  const found = ofNodes ?? findHeader(file, ({ cells }) => (cells.some(isFactor) ? cells.length : 0));
  if (!found) return bareFactors(file, warnings);
  const { header: row, delimiter } = found;
  const mayTurn = !finder.byName(row.cells[0]) && !row.cells.some((title) => isWordy(title, finder) || isFactor(title));
  const turned = mayTurn ? turn(file, delimiter, row, finder) : undefined;
  return turned ?? { row, delimiter, eachStep: (visit) => eachRowUnder(file, delimiter, row, visit) };
}

/** Whether a title names a node, and could not as well be the number of a step. */
function isWordy(title: string, finder: NodeFinder): boolean {
  return !/^\d+$/.test(title) && finder.byName(title) !== undefined;
}

/** Turns a table with a row for each node and a column for each step; undefined if it is none. */
function turn(file: TextFile, delimiter: string, header: Row, finder: NodeFinder): Steps | undefined {
  const rows: Row[] = [];
  eachRowUnder(file, delimiter, header, (row) => {
    if (!isRemark(row.cells, true)) rows.push(row);
  });
  const first = rows[0]?.cells[0] ?? "";
  const takesNumbers = NODES_TITLE.test(plainWord(header.cells[0]));
  if (!(takesNumbers ? finder.byNameOrNumber(first) : isWordy(first, finder))) return undefined;
  for (const row of rows) checkWidth(file, row, header, delimiter);
  const titles = header.cells.map((title) => {
    const { name, unit } = splitUnit(title);
    return namesUnit(unit) ? { name, unit } : { name: title, unit: "" };
  });
  const isStep = (position: number): boolean =>
    position > 0 && !REMARK_TITLE.test(plainWord(titles[position].name)) && rows.some(({ cells }) => cells[position]);
  const positions = [...titles.keys()].filter(isStep);
  const units = new Set(positions.map((position) => titles[position].unit.toLowerCase()));
  if (units.size > 1) throw unreadable(file, "The steps differ in their units. Give them all in one.", header.line);
  const { line } = header;
  return {
    row: { cells: ["time", ...rows.map(({ cells }) => cells[0])], line },
    delimiter,
    lines: [line, ...rows.map((row) => row.line)],
    unit: titles[positions[0]]?.unit ?? "",
    eachStep: (visit) => {
      for (const position of positions) {
        visit({ cells: [titles[position].name, ...rows.map(({ cells }) => cells[position] ?? "")], line });
      }
    },
  };
}

/** A load shape: nothing but one small number to a line. */
function bareFactors(file: TextFile, warnings: Warnings): Steps | undefined {
  if (!file.text.split("\n").every((line) => /^(\d([.,]\d+)?)?$/.test(line.trim()))) return undefined;
  warnings.add(located(file, "The file has no header, so its numbers are read as factors for every demand."));
  return { row: { cells: ["factor"], line: 0 }, delimiter: ";", eachStep: (visit) => eachRow(file, ";", 1, visit) };
}

function isTime(title: string): boolean {
  return TIME_TITLE.test(plainWord(title));
}

function isFactor(title: string): boolean {
  return FACTOR_TITLE.test(title.toLowerCase().replace(/[^\p{L}\p{N}%]/gu, ""));
}

/** Brackets may be a part of the node's own name. */
function unitOf(title: string, { id, label }: Node): string {
  return [id, label].some((name) => loosely(String(name)) === loosely(title)) ? "" : splitUnit(title).unit;
}

/** The first column may have any title, but "bus 99" beside "bus 1" is a wrong id, and no time. */
function looksLikeId(title: string, { nodes }: Network): boolean {
  const shape = (text: string): string => plainWord(text).replace(/\d+/g, "0");
  const wanted = shape(splitUnit(title).name);
  return /\d/.test(title) && nodes.some(({ id }) => shape(id) === wanted);
}
