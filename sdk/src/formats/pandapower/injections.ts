import { tidy, tidySum } from "../decimal.ts";
import type { Bus, Grid } from "../grid/grid.ts";
import type { Warnings } from "../messages.ts";
import { type Buses, uniqueRows } from "./buses.ts";
import type { Net, Row } from "./frames.ts";

/** Adds a net's loads, generators and grid connections to the grid. */
export function addInjections(grid: Grid, net: Net, buses: Buses, warnings: Warnings): void {
  /** The elements of a table that are in service, with their power. */
  function* working(table: string, powerOf: (row: Row) => number): Generator<[Row, Bus, number]> {
    for (const row of uniqueRows(net, table)) {
      const bus = buses.at(row, "bus");
      if (bus && row.inService) yield [row, bus, powerOf(row)];
      else warnings.addItem(`Elements of the table ${table} are out of service, and left out`, row.id);
    }
  }

  for (const [table, powerOf] of [
    ["load", scaledPower],
    ["asymmetric_load", phasePower],
    ["motor", motorPower],
  ] as const) {
    for (const [row, bus, power] of working(table, powerOf)) {
      bus.loads.push(power);
      const maximum = row.power("max_p") ?? 0;
      if (power === 0 && maximum > 0) {
        const heading = "Loads with a p_mw of 0 draw nothing, though they state a max_p_mw. Copy it to p_mw to use it";
        warnings.addItem(heading, row.id, maximum);
      }
    }
  }
  for (const [table, powerOf] of [
    ["sgen", generatedPower],
    ["asymmetric_sgen", phasePower],
    ["storage", (row: Row): number => -scaledPower(row)],
  ] as const) {
    for (const [row, bus, output] of working(table, powerOf)) {
      const limit = table === "sgen" && row.flag("controllable", false) ? statedMaximum(row) : undefined;
      grid.staticGenerators.push({ id: row.id, label: row.label, bus, output, maximum: limit ?? output });
    }
  }
  for (const [row, bus] of working("ext_grid", () => 0)) {
    grid.supplies.push({ id: row.id, label: row.label, bus, gridConnection: true, maximum: statedMaximum(row) });
  }
  for (const [row, bus] of working("gen", () => 0)) {
    const gridConnection = row.flag("slack", false);
    // A slack's set point says nothing of its size: it gives whatever is missing.
    const stated = statedMaximum(row) ?? (row.power("sn", "va") || undefined);
    const maximum = stated ?? (gridConnection ? 0 : generatedPower(row));
    if (stated === undefined && maximum > 0) {
      warnings.addItem("Generators with no max_p_mw or sn_mva are given their p_mw as capacity", row.id, maximum);
    }
    if (gridConnection || maximum > 0) {
      grid.supplies.push({ id: row.id, label: row.label, bus, gridConnection, maximum: tidy(maximum) });
    } else warnings.addItem("Generators that can give no active power are left out", row.id);
  }
}

function scaled(row: Row, power: number): number {
  const product = tidy(power * (row.number("scaling") ?? 1));
  if (!Number.isFinite(product)) throw row.error("the power is not a finite number.");
  return product;
}

function scaledPower(row: Row): number {
  return scaled(row, row.power("p") ?? row.required(row.has("p_kw") ? "p_kw" : "p_mw"));
}

/** Version 1, which is known by its kilowatts, counts generation as negative. */
function generatedPower(row: Row): number {
  return row.has("p_mw") ? scaledPower(row) : -scaledPower(row);
}

/** So in version 1 the most that can be generated is the lower limit. */
function statedMaximum(row: Row): number | undefined {
  if (row.has("max_p_mw")) return row.number("max_p_mw");
  const lowest = row.number("min_p_kw");
  return lowest === undefined ? undefined : tidy(-lowest / 1000);
}

function phasePower(row: Row): number {
  return scaled(row, tidySum(["p_a_mw", "p_b_mw", "p_c_mw"].map((column) => row.required(column))));
}

function motorPower(row: Row): number {
  const shaft = row.required("pn_mech_mw") * (row.number("loading_percent") ?? 100);
  return scaled(row, shaft / (row.number("efficiency_percent") ?? 100));
}
