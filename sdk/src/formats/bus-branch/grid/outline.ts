// All of a grid that needs no units.

import type { Bus } from "../../../core/grid/types.ts";
import { plural } from "../../../core/wording.ts";
import { checkNodeCount } from "../../limits.ts";
import { listSome, needsOption, optionName, quote, type TextFile, unreadable, type Warnings } from "../../messages.ts";
import type { TableOptions } from "../../types.ts";
import { WITH_COLUMNS } from "../scan/column-map.ts";
import type { Findings } from "../scan/find.ts";
import type { GridTable } from "../scan/table.ts";
import { Buses, busColumn } from "./buses.ts";
import { conducts, type Link, type Links, readLinks } from "./links.ts";
import type { Scale } from "./scale.ts";
import { type BusType, findSourceBuses, readBusTypes } from "./sources.ts";
import { type Walk, walk } from "./walk.ts";

export interface Outline extends Links, Walk {
  tables: GridTable[];
  program: Scale["program"];
  buses: Buses;
  types: Map<Bus, BusType>;
  sourceBuses: Set<Bus>;
}

export function readOutline(
  file: TextFile,
  { tables, bases }: Findings,
  options: TableOptions,
  warnings: Warnings,
): Outline {
  checkComplete(file, tables);
  const program = programOf(tables);
  const buses = new Buses(warnings);
  const lists = tables.filter(({ kind }) => kind === "buses");
  for (const table of lists) buses.list(table);
  const listed = buses.all.length;
  const { links, places } = readLinks(tables, buses, warnings);
  checkNodeCount(buses.all.length);
  const types = readBusTypes(tables, buses, program === "matpower", warnings);
  checkJoined(tables, buses, links, types, warnings);
  const sourceBuses = findSourceBuses(options, buses, types, links, warnings);
  // A list of loads may skip the buses that draw nothing, but one that has rows of 0 is meant to be whole.
  const isWhole = lists.some(
    (table) => table.has("kv", "type") || table.rows.some((row) => table.number(row, "p") === 0),
  );
  for (const { id } of buses.all.slice(listed).filter((bus) => isWhole && !sourceBuses.has(bus))) {
    warnings.addItem("Buses that only the branches name are added, with no load", quote(id));
  }
  fillVoltages(buses.all, options.nominalVoltage, bases.get("nominalVoltage"), file, warnings);
  for (const [bus, type] of types) if (type === "isolated") bus.outOfService = true;
  for (const { branch, from, to } of links) if (from.outOfService || to.outOfService) branch.outOfService = true;
  const outline = { tables, program, buses, types, sourceBuses, links, places, ...walk(links, sourceBuses) };
  checkStates(outline, warnings);
  return outline;
}

function checkComplete(file: TextFile, tables: GridTable[]): void {
  if (!tables.some((table) => table.has("from"))) {
    const message = "There are no branches. Give the table of branches too, with the columns from and to.";
    throw unreadable(tables[0]?.file ?? file, message);
  }
  if (tables.some((table) => table.kind !== "generators" && table.has("p", "s"))) return;
  const table = tables.findLast(({ kind }) => kind === "buses") ?? tables[0];
  const { columns, titles } = table.block.header;
  const unknown = titles.filter((title, i) => title && !columns.some(({ position }) => position === i));
  const named = tables.find((each) => each.has("p", "s"));
  if (named)
    throw unreadable(
      named.file,
      'By its name this is a table of generators, so there are no loads. If it holds the loads, title their column "load".',
    );
  const message = "There are no loads. Give the table of loads too, with the columns bus and p.";
  if (unknown.length === 0) throw unreadable(table.file, message);
  const cure = `If they are in one of the columns ${listSome(unknown.map(quote))}, say so ${WITH_COLUMNS} ${quote(`${unknown[0]}=p kW`)}.`;
  throw needsOption("columns", table.file, `${message} ${cure}`);
}

function programOf(tables: GridTable[]): Scale["program"] {
  const words = new Set(tables.flatMap(({ block }) => block.header.columns.map(({ word }) => word)));
  const hasAny = (...some: string[]): boolean => some.some((word) => words.has(word));
  if (hasAny("brr", "brx") || (hasAny("fbus") && hasAny("pd", "ratea"))) return "matpower";
  return hasAny("bus0") && hasAny("vnom", "snom", "pset") ? "pypsa" : undefined;
}

/** A load at a bus that no branch reaches shows that the tables name or count their buses differently. */
function checkJoined(
  tables: GridTable[],
  buses: Buses,
  links: Link[],
  types: Map<Bus, BusType>,
  warnings: Warnings,
): void {
  const joined = new Set(links.flatMap(({ from, to }) => [from, to]));
  for (const table of tables.filter(({ block }) => block.header.shape === "buses")) {
    const role = busColumn(table);
    for (const row of table.rows) {
      const bus = buses.at(table, row, role);
      if (joined.has(bus) || types.get(bus) === "isolated") continue;
      const isEmpty = (["p", "q", "s"] as const).every((column) => !table.number(row, column));
      if (table.kind === "buses" && isEmpty && !types.has(bus)) {
        warnings.addItem("No branch leads to these buses", quote(bus.id));
        continue;
      }
      const some = [...joined].map(({ id }) => quote(id));
      throw table.cellError(row, role, `is at no branch. The branches join ${listSome(some, 3)}`);
    }
  }
}

/** Buses with no voltage of their own get the option's, the only one that others have, or the one beside the tables. */
function fillVoltages(
  buses: Bus[],
  given: number | undefined,
  beside: number | undefined,
  file: TextFile,
  warnings: Warnings,
): void {
  const stated = new Set(buses.flatMap(({ kv }) => kv ?? []));
  const bare = buses.filter(({ kv }) => kv === undefined);
  if (given !== undefined && stated.size > 0 && !stated.has(given)) {
    warnings.add(`The buses whose voltage the tables give keep it, whatever ${optionName("nominalVoltage")} says.`);
  }
  const kv = given ?? (stated.size === 1 ? [...stated][0] : beside);
  if (kv === undefined && stated.size > 0 && bare.length > 0) {
    const message = `The tables give no voltage for ${listSome(bare.map(({ id }) => quote(id)))}. Add it, or set ${optionName("nominalVoltage")}.`;
    throw needsOption("nominalVoltage", file, message);
  }
  if (kv !== undefined) for (const bus of bare) bus.kv = kv;
}

/** A column of states that was missed, or read the wrong way round, shows in the grid's shape. */
function checkStates({ links, loops }: Outline, warnings: Warnings): void {
  const open = links.filter(({ branch }) => !conducts(branch));
  const [role] = open[0]?.states.columns ?? [];
  if (role && open.length > links.length / 2 && links.length > 3) {
    const { table } = open[0];
    const example = quote(`${table.column(role)?.title}=${role === "open" ? "closed" : "open"}`);
    table.warn(
      warnings,
      `Most branches are open. If ${table.title(role)} means the opposite, say so ${WITH_COLUMNS} ${example}.`,
    );
  }
  if (loops === 0 || open.some(({ states }) => states.switchCells !== "flags" || states.columns.length > 0)) return;
  const flagged = links.find(({ states }) => states.switchCells === "flags" && states.columns.length === 0)?.table;
  if (flagged) {
    const meanings = '"status" if 1 is closed, "tie" if 1 is open, or "switchable" if 1 is any switch';
    const example = quote(`${flagged.column("switch")?.title}=status`);
    const message = `The column ${flagged.title("switch")} could mean three things. Name it ${meanings}, ${WITH_COLUMNS} ${example}.`;
    throw needsOption("columns", flagged.file, message);
  }
  if (links.every(({ states, row }) => states.columns.some((column) => states.saysOpen(row, column) === false))) return;
  warnings.add(
    `No branch is marked as open, so the grid has ${plural(loops, "closed loop")}. If it has ties, give them 0 in a column "status", or name your own such column ${WITH_COLUMNS} "Mine=status".`,
  );
}
