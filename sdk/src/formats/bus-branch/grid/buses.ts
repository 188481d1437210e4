import type { Bus } from "../../../core/grid/types.ts";
import { tidy } from "../../decimal.ts";
import { quote, type Warnings } from "../../messages.ts";
import type { Row } from "../../tables/rows.ts";
import type { GridTable } from "../scan/table.ts";
import type { Role } from "../scan/titles.ts";

/** The column that names the bus of a row. In a table of branches, loads stand at the receiving end. */
export function busColumn(table: GridTable): Role {
  return (["to", "bus", "id", "name"] as const).find((role) => table.has(role)) ?? "bus";
}

/** A spreadsheet may have turned 007 into 7 or 7.0 in one table, and a person may have typed "Bus 7". */
export function looseName(name: string): string {
  const plain = name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
  return plain.replace(/^(?:(?:bus|node)[ _]?)?0*(0|[1-9]\d*)(?:[.,]0+)?$/, "$1");
}

/** The buses, in the order in which the tables first name them. */
export class Buses {
  readonly all: Bus[] = [];
  readonly #byCell = new Map<string, Bus>();
  readonly #byId = new Map<string, Bus>();
  readonly #byLooseName = new Map<string, Bus>();
  readonly #warnings: Warnings;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  find(name: string): Bus | undefined {
    return this.#byId.get(busId(name)) ?? this.#byLooseName.get(looseName(name));
  }

  /** The bus in a cell, which is added if it is new. */
  at(table: GridTable, row: Row, role: Role): Bus {
    const name = table.text(row, role);
    const known = this.#byCell.get(name);
    if (known) return known;
    if (table.isBlank(row, role) && !/\p{L}/u.test(name)) {
      throw table.error(row, `This row has no bus in the column ${table.title(role)}.`);
    }
    const bus = this.find(name) ?? this.#add(name);
    this.#byCell.set(name, bus);
    if (!this.#byId.has(busId(name))) {
      const pair = `${quote(name)} and ${quote(bus.id)}`;
      this.#warnings.addItem("Names that differ only in their spelling are read as one bus", pair);
      this.#byId.set(busId(name), bus);
    }
    return bus;
  }

  /** Adds the buses of a table that lists them: there, "a" and "A" are two. */
  list(table: GridTable): void {
    const role = busColumn(table);
    const listed = new Set<string>();
    for (const row of table.rows) {
      const name = table.text(row, role);
      const isTwin = listed.has(looseName(name)) && !this.#byId.has(busId(name));
      listed.add(looseName(name));
      describe(isTwin ? this.#add(name) : this.at(table, row, role), table, row);
    }
  }

  #add(name: string): Bus {
    const bus = { id: busId(name) };
    this.all.push(bus);
    this.#byId.set(bus.id, bus);
    if (!this.#byLooseName.has(looseName(name))) this.#byLooseName.set(looseName(name), bus);
    return bus;
  }
}

export function busId(name: string): string {
  return name.normalize().replace(/^(\d+)(?:[.,]0)?$/, "bus $1");
}

function describe(bus: Bus, table: GridTable, row: Row): void {
  // Beside a column of buses, the name in a list of loads is the load's.
  const isOwn = !table.has("bus") || /bus|node/.test(table.column("name")?.word ?? "") || table.has("kv", "type");
  const label = busColumn(table) !== "name" && isOwn ? table.text(row, "name") : "";
  if (label) bus.label ??= label;
  setVoltage(bus, table, row);
  for (const limit of ["minVoltage", "maxVoltage"] as const) {
    const value = perUnitVoltage(table, row, limit, bus);
    if (value !== undefined) bus[limit] = value;
  }
  for (const axis of ["x", "y"] as const) {
    const value = table.has("x") && table.has("y") ? table.coordinate(row, axis) : undefined;
    if (value !== undefined) bus[axis] = value;
  }
}

/** Sets the nominal voltage from a row that states it. A bare "voltage" is that too, unless it is near 1. */
export function setVoltage(bus: Bus, table: GridTable, row: Row): void {
  const role = table.has("kv") ? "kv" : "setpoint";
  const column = table.column(role);
  const value = table.positive(row, role);
  if (!column || value === undefined || (role === "setpoint" && (column.unit || isNearOne(value)))) return;
  // PyPSA's v_nom is in kV.
  if (!column.unit && column.word !== "vnom" && (value >= 100 || isNearOne(value))) {
    throw table.needsTitle(role, `holds ${value}, which need not be in kV`, "kv V");
  }
  const kv = tidy(value * (column.unit?.factor ?? 1));
  if (kv > 1200 || kv < 0.001) throw table.cellError(row, role, `would be ${kv} kV`);
  if ((bus.kv ?? kv) !== kv) {
    throw table.cellError(row, role, `is a second nominal voltage for ${quote(bus.id)}, beside ${bus.kv} kV`);
  }
  bus.kv = kv;
}

function isNearOne(value: number): boolean {
  return value >= 0.7 && value <= 1.3;
}

export function perUnitVoltage(table: GridTable, row: Row, role: Role, bus: Bus): number | undefined {
  const unit = table.column(role)?.unit;
  const value = table.positive(row, role);
  if (value === undefined || (role === "setpoint" && !unit && !isNearOne(value))) return undefined;
  const perUnit = (value * (unit?.factor ?? 1)) / (unit?.quantity === "voltage" ? (bus.kv ?? NaN) : 1);
  if (!(perUnit <= 2)) throw table.cellError(row, role, "must be in per unit, such as 0.95");
  return tidy(perUnit);
}
