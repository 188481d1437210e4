// Loads, generators, shunts and grid connections.
import type { Bus, Generator, Grid, Load, Shunt, Source } from "../../../core/grid/types.ts";
import { tidy } from "../../decimal.ts";
import { element, unless } from "../../grid/draft.ts";
import { Warnings } from "../../messages.ts";
import type { Row } from "../../tables/rows.ts";
import { isOpenState } from "../../tables/words.ts";
import type { GridTable } from "../scan/table.ts";
import type { Role } from "../scan/titles.ts";
import { busColumn, perUnitVoltage } from "./buses.ts";
import type { Outline } from "./outline.ts";
import { megawattsPer, type Scale } from "./scale.ts";

type Injections = Required<Pick<Grid, "sources" | "loads" | "generators" | "shunts">>;

/** A row with powers at a bus. */
interface Entry {
  table: GridTable;
  row: Row;
  bus: Bus;
  outOfService: true | undefined;
  /** In MW or Mvar. */
  power(role: Role): number | undefined;
}

export function readInjections(outline: Outline, scale: Scale, warnings: Warnings): Injections {
  const entries = outline.tables
    .filter((table) => table.block.header.shape === "buses" || table.has("p", "q", "s"))
    .flatMap((table) => table.rows.map((row) => entryOf(table, row, outline, scale)));
  const others = entries.filter((entry) => !isUnit(entry));
  const shunts = others.flatMap(shuntOf).map((shunt, i) => ({ id: `shunt ${i + 1}`, ...shunt }));
  return { ...suppliesOf(entries.filter(isUnit), others, outline, warnings), loads: loadsOf(others, warnings), shunts };
}

function isUnit({ table }: Entry): boolean {
  return table.kind === "generators" || table.kind === "sources";
}

function entryOf(table: GridTable, row: Row, { buses }: Outline, scale: Scale): Entry {
  const power = (role: Role): number | undefined => {
    const value = role === "maxMw" ? table.positive(row, role) : table.number(row, role);
    const scaling = role === "maxMw" ? 1 : (table.number(row, "scaling") ?? 1);
    return value && tidy(value * megawattsPer(table, role, scale) * scaling);
  };
  // In a table of branches, the status is the branch's.
  const isOff = (role: Role): boolean | undefined =>
    !table.has("from") && table.parse(row, role, isOpenState, 'must be 1 or 0, or "on" or "off"');
  const outOfService = isOff("status") || isOff("inService") || undefined;
  return { table, row, bus: buses.at(table, row, busColumn(table)), outOfService, power };
}

function loadsOf(entries: Entry[], warnings: Warnings): Load[] {
  const loads: Load[] = [];
  const seen = new Map<Bus, { first: Entry; count: number }>();
  for (const entry of entries.filter(({ table }) => table.kind !== "shunts")) {
    const { table, row, bus, outOfService } = entry;
    const { p, q } = activeAndReactive(entry, warnings);
    const isMissing =
      table.has("p") && table.isBlank(row, "p") && !table.has("s") && (q !== 0 || /\p{L}/u.test(table.text(row, "p")));
    if (isMissing) warnings.addItem(`Loads with no value in the column ${table.title("p")} count as 0`, bus.id);
    if (p === 0 && q === 0) continue;
    const { first, count } = seen.get(bus) ?? { first: entry, count: 0 };
    if (first.table !== table) table.refuseSecond(row, first);
    if (count === 1) warnings.addItem("Loads in several rows for one bus are added", bus.id);
    seen.set(bus, { first, count: count + 1 });
    const id = `load ${loads.length + 1}`;
    loads.push(element<Load>({ id, bus: bus.id, p, q: unless(0, q), outOfService }));
  }
  if (loads.length > 0 && loads.every(({ p }) => p <= 0)) {
    warnings.add("No load is above 0. A negative one is read as generation: if it is demand, turn its sign.");
  }
  return loads;
}

/** From any two of P, Q, S and the power factor. */
function activeAndReactive({ table, row, power }: Entry, warnings: Warnings): { p: number; q: number } {
  const [p, q, s] = [power("p"), power("q"), power("s")];
  const rest = (part: number): number => tidy(Math.sqrt(Math.max((s ?? 0) ** 2 - part ** 2, 0)));
  if (q !== undefined) return { p: p ?? rest(q), q };
  if (!p && !s) return { p: 0, q: 0 };
  const factor = (table.positive(row, "powerFactor") ?? 0) * (table.column("powerFactor")?.unit?.factor ?? 1);
  if (factor > 1) throw table.cellError(row, "powerFactor", "must be a power factor, from 0 to 1");
  const active = p ?? tidy((s ?? 0) * (factor || 1));
  if (factor) return { p: active, q: tidy(active * Math.tan(Math.acos(factor))) };
  if (p && s) return { p, q: rest(p) };
  table.warn(warnings, 'Loads with no "q" and no "power factor" draw active power only.');
  return { p: active, q: 0 };
}

/** A capacitor's Mvar are those that it feeds in. */
function shuntOf({ table, row, bus, outOfService, power }: Entry): Omit<Shunt, "id">[] {
  const isListed = table.kind === "shunts";
  const fed = power("bs") ?? (isListed ? (power("q") ?? power("maxMw")) : 0) ?? 0;
  if (isListed && fed < 0)
    throw table.error(row, 'A capacitor must have a power above 0. Put a reactor in a column "Bs".');
  const p = power("gs") ?? 0;
  return p === 0 && fed === 0 ? [] : [element<Omit<Shunt, "id">>({ bus: bus.id, p, q: 0 - fed, outOfService })];
}

/** `units` are the rows of tables of generators. Where a bus has none, its own row may give its generation. */
function suppliesOf(
  units: Entry[],
  others: Entry[],
  { sourceBuses, types }: Outline,
  warnings: Warnings,
): Pick<Injections, "sources" | "generators"> {
  const withUnit = new Set(units.map(({ bus }) => bus));
  const generates = ({ table, bus, power }: Entry): boolean =>
    Boolean(power("pg") || power("qg") || (types.get(bus) === "pv" && table.has("pg")));
  const implied = others.filter((entry) => !withUnit.has(entry.bus) && !sourceBuses.has(entry.bus) && generates(entry));
  const held = heldVoltages([...others, ...units.filter(({ outOfService }) => !outOfService)]);
  const sources: Source[] = [];
  const generators: Generator[] = [];
  for (const [i, entry] of [...units, ...implied].entries()) {
    const { table, row, bus, outOfService, power } = entry;
    const label = (isUnit(entry) && table.has("bus") && table.text(row, "name")) || undefined;
    const unit = { id: `gen ${i + 1}`, label, bus: bus.id, outOfService, maxMw: power("maxMw") };
    // A solar plant on the source's busbar does not limit the grid connection.
    const isSource =
      table.kind === "sources" || table.has("setpoint") || !table.has("p", "s") || table.has("type", "slack");
    if (sourceBuses.has(bus) && isSource) {
      sources.push(element<Source>(unit, held.get(bus)));
      continue;
    }
    const voltage = types.get(bus) === "pv" ? (held.get(bus)?.voltage ?? 1) : undefined;
    const dispatchable = (voltage !== undefined && unit.maxMw !== undefined) || undefined;
    generators.push(element<Generator>({ ...unit, ...outputOf(entry, warnings), voltage, dispatchable }));
  }
  const supplied = new Set(sources.map(({ bus }) => bus));
  const maxima = new Map(
    others.filter(({ table }) => table.has("maxMw")).map(({ bus, power }) => [bus, power("maxMw")]),
  );
  for (const bus of [...sourceBuses].filter(({ id }) => !supplied.has(id))) {
    sources.push(element<Source>({ id: `grid at ${bus.id}`, bus: bus.id, maxMw: maxima.get(bus) }, held.get(bus)));
  }
  return { sources, generators };
}

function outputOf(entry: Entry, warnings: Warnings): Pick<Generator, "p" | "q"> {
  const { table, power } = entry;
  if (table.has("pg") || !isUnit(entry)) return { p: power("pg") ?? 0, q: unless(0, power("qg")) };
  const note = table.has("p", "s")
    ? "By its name, this is a table of generators."
    : 'There is no column "pg", so the generators give nothing.';
  table.warn(warnings, note);
  const { p, q } = activeAndReactive(entry, new Warnings());
  return { p, q: unless(0, q) };
}

/** The last row that gives a bus's voltage holds, as in MATPOWER. */
function heldVoltages(entries: Entry[]): Map<Bus, Pick<Source, "voltage" | "angle">> {
  const held = new Map<Bus, Pick<Source, "voltage" | "angle">>();
  for (const { table, row, bus } of entries.filter((entry) => entry.table.has("setpoint", "angle"))) {
    const voltage = perUnitVoltage(table, row, "setpoint", bus);
    const angle = (table.number(row, "angle") ?? 0) * (table.column("angle")?.unit?.factor ?? 1);
    held.set(bus, element({ ...held.get(bus) }, { voltage, angle: unless(0, angle) }));
  }
  return held;
}
