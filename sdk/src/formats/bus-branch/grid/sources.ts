// Which buses hold their voltage: those of the grid connections, and of some generators.

import type { Bus } from "../../../core/grid/types.ts";
import { invalidOption, listSome, needsOption, optionName, quote, type Warnings } from "../../messages.ts";
import type { Row } from "../../tables/rows.ts";
import { nodeTypeOf, plainWord } from "../../tables/words.ts";
import type { TableOptions } from "../../types.ts";
import { itemsOf } from "../options.ts";
import type { GridTable } from "../scan/table.ts";
import { type Buses, busColumn } from "./buses.ts";
import type { Link } from "./links.ts";
import { walk } from "./walk.ts";

export type BusType = "slack" | "pv" | "pq" | "isolated";

const CURE = `with ${optionName("sourceBus")}`;
const SLACK = /^(slack|swing|sw|sl|ref|reference|root|source|substation|(ext|external)?grid|infeed|supply)$/;

/** The types that the tables give. Every bus that is left out is a plain one. */
export function readBusTypes(
  tables: GridTable[],
  buses: Buses,
  isMatpower: boolean,
  warnings: Warnings,
): Map<Bus, BusType> {
  const types = new Map<Bus, BusType>();
  for (const table of tables.filter(({ block }) => block.header.shape === "buses")) {
    const codes = typeCodes(table, isMatpower, warnings);
    for (const row of table.rows) {
      const isSlack = table.kind === "sources" || table.flag(row, "slack");
      const type = isSlack ? "slack" : (codes[codeOf(table, row)] ?? typeNamed(table, row));
      const bus = buses.at(table, row, busColumn(table));
      if (type !== "pq" && types.get(bus) !== "slack") types.set(bus, type);
    }
  }
  return types;
}

function codeOf(table: GridTable, row: Row): number {
  return Number(/^(\d)([.,]0+)?$/.exec(table.text(row, "type"))?.[1]);
}

function typeNamed(table: GridTable, row: Row): BusType {
  const word = plainWord(table.text(row, "type")).replace(/(?<=.)(bus|node)$/, "");
  if (SLACK.test(word)) return "slack";
  // Elsewhere, PV is more often a solar panel.
  const isControl = table.column("type")?.word === "control" || (table.kind === "buses" && table.has("setpoint"));
  if (isControl && /^(pv|gen|generator)$/.test(word)) return "pv";
  const type = nodeTypeOf(word);
  const isGeneration = /^(pv|gen|generator|dg|der|solar|wind)$/.test(word) && table.has("p") && !table.has("pg");
  if (table.kind === "buses" && isGeneration && (table.number(row, "p") ?? 0) > 0 && !table.isNamedLoad("p")) {
    throw table.cellError(
      row,
      "type",
      `leaves open whether ${table.title("p")} is drawn. Give generation a column "pg"`,
    );
  }
  if (table.kind === "buses" && (type === "switch" || type === "tie")) {
    throw table.cellError(row, "type", "is no type of bus. In a grid, mark a switch in the row of its branch");
  }
  return word === "isolated" ? "isolated" : "pq";
}

/** MATPOWER's reference bus has the type 3. Textbooks and other programs give it 1 or 0, but 2 is PV in nearly all. */
function typeCodes(table: GridTable, isMatpower: boolean, warnings: Warnings): Record<number, BusType | undefined> {
  const codes = table.rows.map((row) => codeOf(table, row));
  if (table.kind !== "buses" || !codes.every((code) => code <= 4)) return {};
  const count = (wanted: number): number => codes.filter((code) => code === wanted).length;
  const isInverted = count(1) === 1 && count(3) > 2;
  const isLikeMatpower = count(0) === 0 && (count(3) === 1 || (isMatpower && count(3) > 0 && !isInverted));
  const single = [0, 1].filter((code) => count(code) === 1);
  const other = single.length === 1 ? single[0] : single.find((code) => code === codes[0]);
  const slack = isLikeMatpower ? 3 : other;
  if (slack === undefined) return {};
  if (!isLikeMatpower || !(isMatpower || codes[0] === 3)) {
    table.warn(warnings, `The type ${slack} is read as that of the source. If it is not, name the source ${CURE}.`);
  }
  if (isLikeMatpower) return { 2: "pv", 3: "slack", 4: "isolated" };
  return { [slack]: "slack", 2: new Set(codes).size > 2 ? "pv" : undefined };
}

/** The buses of the grid connections: as the option says, as the tables say, or where the branches start. */
export function findSourceBuses(
  { sourceBus }: TableOptions,
  buses: Buses,
  types: Map<Bus, BusType>,
  links: Link[],
  warnings: Warnings,
): Set<Bus> {
  const names = buses.find(String(sourceBus ?? "")) ? [String(sourceBus)] : itemsOf(sourceBus);
  if (names.length > 0) return new Set(names.map((name) => buses.find(name) ?? refuseSource(name, buses)));
  const stated = [...types].filter(([, type]) => type === "slack").map(([bus]) => bus);
  if (stated.length > 0) return new Set(stated);
  const fed = new Set(links.map(({ to }) => to));
  const roots = new Set(links.map(({ from }) => from).filter((bus) => !fed.has(bus)));
  const listed = listSome([...roots].map(({ id }) => quote(id)));
  if (roots.size !== 1 || walk(links, roots).tree.length < fed.size) {
    const hint = roots.size > 1 ? ` No branch leads to ${listed}.` : "";
    const message = `The tables do not say which bus is the source.${hint} Name it ${CURE}, or several with commas between them.`;
    throw needsOption("sourceBus", links[0].table.file, message);
  }
  warnings.add(`The source is taken to be ${listed}, as no branch leads to it. If it is another, name that ${CURE}.`);
  return roots;
}

function refuseSource(name: string, { all }: Buses): never {
  const known = all.map(({ id }) => quote(id));
  throw invalidOption("sourceBus", `names ${quote(name)}, but the buses are ${listSome(known, 3)}.`);
}
