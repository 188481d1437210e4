import type { Bus, Generator, Load, Shunt, Source } from "../../core/grid/types.ts";
import { tidy } from "../decimal.ts";
import { type Draft, element, positive, unless } from "../grid/draft.ts";
import { quote, unreadable } from "../messages.ts";
import type { Row } from "../tables/rows.ts";
import type { Buses } from "./buses.ts";
import type { Components, ComponentTable } from "./tables.ts";

/** Adds the loads, shunts, generators and grid connections. */
export function addInjections(components: Components, buses: Buses, draft: Draft): void {
  const { grid } = draft;
  const { loads, shunt_impedances: shunts, storage_units, stores } = components;
  for (const row of loads.rows) {
    const [p, q] = fedIn(loads, row, -1).map((power) => 0 - power);
    const placed = placedAt(loads, row, buses.at(loads, row, "bus"));
    if (p || q) grid.loads.push(element<Load>({ id: `load ${grid.loads.length + 1}`, ...placed, p, q: unless(0, q) }));
  }
  for (const [i, row] of shunts.rows.entries()) {
    const bus = buses.at(shunts, row, "bus");
    const [p, fed] = ["g", "b"].map((column) => tidy((shunts.number(row, column) ?? 0) * (bus.kv ?? 1) ** 2));
    grid.shunts.push(element<Shunt>({ id: `shunt ${i + 1}`, ...placedAt(shunts, row, bus), p, q: 0 - fed }));
  }
  addGenerators(components.generators, buses, draft);
  for (const [i, [table, row]] of [storage_units, stores].flatMap(rowsOf).entries()) {
    const [p, q] = fedIn(table, row, 1);
    const placed = placedAt(table, row, buses.at(table, row, "bus"));
    grid.generators.push(element<Generator>({ id: `storage ${i + 1}`, ...placed, p, q: unless(0, q) }));
  }
}

function addGenerators(table: ComponentTable, buses: Buses, draft: Draft): void {
  const slacks = new Set(slacksOf(table, draft));
  for (const [i, row] of table.rows.entries()) {
    const bus = buses.at(table, row, "bus");
    const unit = { id: `gen ${i + 1}`, ...placedAt(table, row, bus), maxMw: positive(table.amount(row, "p_nom")) };
    if (slacks.has(row)) {
      draft.grid.sources.push(element<Source>({ ...unit, voltage: unless(1, buses.setPoint(bus)) }));
      continue;
    }
    const [p, q] = fedIn(table, row, 1);
    const voltage = controlOf(table, row) === "pv" ? buses.setPoint(bus) : undefined;
    const dispatchable = (voltage !== undefined && unit.maxMw !== undefined) || undefined;
    draft.grid.generators.push(element<Generator>({ ...unit, p, q: unless(0, q), voltage, dispatchable }));
  }
}

function slacksOf(table: ComponentTable, { warnings }: Draft): Row[] {
  const active = table.rows.filter((row) => table.isActive(row));
  const stated = active.filter((row) => controlOf(table, row) === "slack");
  if (stated.length > 1) {
    warnings.add('Every generator with the control "Slack" is a grid connection. PyPSA keeps one in each island.');
  }
  if (stated.length > 0) return stated;
  if (active.length === 0) throw unreadable(table.file, "The export has no active generator, so no grid connection.");
  const name = quote(table.text(active[0], "name"));
  warnings.add(`No generator has the control "Slack", so the first is the grid connection, as in PyPSA: ${name}.`);
  return [active[0]];
}

function controlOf(table: ComponentTable, row: Row): string | undefined {
  const known = (cell: string): string | undefined => /^(pq|pv|slack)$/.exec(cell.toLowerCase())?.[0];
  return table.parse(row, "control", known, 'must be "PQ", "PV" or "Slack"');
}

function rowsOf(table: ComponentTable): [ComponentTable, Row][] {
  return table.rows.map((row) => [table, row]);
}

function placedAt(table: ComponentTable, row: Row, bus: Bus): Pick<Load, "label" | "bus" | "outOfService"> {
  return element({ label: table.text(row, "name"), bus: bus.id, outOfService: !table.isActive(row) || undefined });
}

/** In MW and Mvar. */
function fedIn(table: ComponentTable, row: Row, usualSign: number): number[] {
  const sign = table.number(row, "sign") ?? usualSign;
  return ["p_set", "q_set"].map((column) => tidy(sign * (table.number(row, column) ?? 0)));
}
