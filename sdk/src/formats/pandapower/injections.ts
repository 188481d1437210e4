import type { Equipment, Generator as GridGenerator, Load, Source } from "../../core/grid/types.ts";
import { tidy, tidySum } from "../decimal.ts";
import { element, positive, unless } from "../grid/draft.ts";
import { append } from "../grid/links.ts";
import type { Context } from "./context.ts";
import { type Row, uniqueRows } from "./net.ts";

type Unit = "w" | "var";
type PowerOf = (row: Row, unit: Unit) => number;
export type Placed = Equipment & { bus: string };

/** The rows of a table of elements on a bus, and what they all have. Those out of service are left out. */
function* working({ net, buses, draft }: Context, table: string): Generator<[Row, Placed]> {
  for (const row of uniqueRows(net, table)) {
    const bus = buses.at(row, "bus");
    if (row.inService && !bus.outOfService) yield [row, element({ id: row.id, label: row.label, bus: bus.id })];
    else draft.warnings.addItem(`Elements of the table ${table} are out of service, and left out`, row.id);
  }
}

/** Adds a net's loads, generators and grid connections to the grid. */
export function addInjections(context: Context): void {
  const { draft } = context;
  const powers = (row: Row, powerOf: PowerOf): { p: number; q?: number } => ({
    p: powerOf(row, "w"),
    q: draft.electrical(() => unless(0, powerOf(row, "var"))),
  });

  for (const [table, powerOf] of [
    ["load", scaledPower],
    ["asymmetric_load", phasePower],
    ["motor", motorPower],
  ] as const) {
    for (const [row, placed] of working(context, table)) {
      const load = element<Load>({ ...placed, ...powers(row, powerOf) });
      draft.grid.loads.push(load);
      const maximum = row.power("max_p") ?? 0;
      if (load.p === 0 && maximum > 0) {
        const heading = "Loads with a p_mw of 0 draw nothing, though they state a max_p_mw. Copy it to p_mw to use it";
        draft.warnings.addItem(heading, row.id, maximum);
      }
    }
  }
  for (const [table, powerOf] of [
    ["sgen", generatedPower],
    ["asymmetric_sgen", phasePower],
    ["storage", (row: Row, unit: Unit): number => 0 - scaledPower(row, unit)],
  ] as const) {
    for (const [row, placed] of working(context, table)) {
      const limit = table === "sgen" && row.flag("controllable", false) ? statedMaximum(row) : undefined;
      const maxMw = limit === undefined ? undefined : Math.max(limit, 0);
      draft.grid.generators.push(element<GridGenerator>({ ...placed, ...powers(row, powerOf), maxMw }));
    }
  }
  for (const [row, placed] of working(context, "ext_grid")) addSource(context, row, placed, statedMaximum(row));
  for (const [row, placed] of working(context, "gen")) addGenerator(context, row, placed);
}

function addSource({ draft, options }: Context, row: Row, placed: Placed, maximum: number | undefined): void {
  const setPoint = draft.electrical(() => ({
    voltage: unless(1, heldVoltage(row)),
    angle: options.calculate_voltage_angles === false ? undefined : unless(0, row.figure("va_degree", 0)),
  }));
  draft.grid.sources.push(element<Source>(placed, setPoint, { maxMw: positive(tidy(maximum ?? 0)) }));
}

function addGenerator(context: Context, row: Row, placed: Placed): void {
  const { draft } = context;
  const stated = statedMaximum(row) ?? (row.power("sn", "va") || undefined);
  // A slack's set point says nothing of its size: it gives whatever is missing.
  if (row.flag("slack", false)) {
    addSource(context, row, placed, stated);
    return;
  }
  const maximum = tidy(stated ?? generatedPower(row, "w"));
  if (maximum <= 0) draft.networkWarnings.addItem("Generators that can give no active power are left out", row.id);
  else if (stated === undefined) {
    const heading = "Generators with no max_p_mw or sn_mva are given their p_mw as capacity";
    draft.networkWarnings.addItem(heading, row.id, maximum);
  }
  const setPoint = draft.electrical(() => ({ p: generatedPower(row, "w"), voltage: heldVoltage(row) }));
  const capacity = { dispatchable: true, maxMw: Math.max(maximum, 0) };
  draft.grid.generators.push(element<GridGenerator>({ ...placed, p: 0 }, setPoint, capacity));
}

export function heldVoltage(row: Row, column = "vm_pu"): number {
  return row.has(column) ? row.above0(column) : 1;
}

/** pandapower gives all that a bus draws the mean of its loads' parts of constant impedance and constant current. */
export function addVoltageDependence({ net, buses, draft, options }: Context): void {
  if (options.voltage_depend_loads === false) return;
  const byBus = new Map<string, number[][]>();
  for (const row of net.rows("load")) {
    if (row.inService) append(byBus, buses.at(row, "bus").id, dependenceOf(row));
  }
  const means = new Map<string, number[]>();
  for (const [bus, loads] of byBus) {
    const mean = loads[0].map((_, i) => loads.reduce((sum, parts) => sum + parts[i], 0) / loads.length / 100);
    if (mean.some((part) => part !== 0)) means.set(bus, mean);
  }
  for (const load of draft.grid.loads) {
    const [zp, zq, ip, iq] = means.get(load.bus) ?? [];
    if (zp || zq) load.constantImpedance = [zp, zq];
    if (ip || iq) load.constantCurrent = [ip, iq];
  }
  for (const { id, bus, p, q, voltage } of draft.grid.generators) {
    if (!means.has(bus) || voltage !== undefined || !(p || q)) continue;
    const heading = "Generation keeps its power, where pandapower lets it vary with the voltage as its bus's loads do";
    draft.gridWarnings.addItem(heading, id);
  }
}

/** In percent: the constant impedance of p and of q, then the constant current. */
function dependenceOf(row: Row): number[] {
  const parts = DEPENDENCE_COLUMNS.map(([own, shared]) => row.magnitude(own) ?? row.magnitude(shared) ?? 0);
  if (parts[0] + parts[2] > 100 || parts[1] + parts[3] > 100) {
    throw row.error("the parts of constant impedance and constant current add up to more than 100 percent.");
  }
  return parts;
}

const DEPENDENCE_COLUMNS = [
  ["const_z_p_percent", "const_z_percent"],
  ["const_z_q_percent", "const_z_percent"],
  ["const_i_p_percent", "const_i_percent"],
  ["const_i_q_percent", "const_i_percent"],
];

function scaled(row: Row, power: number): number {
  const product = tidy(power * (row.number("scaling") ?? 1));
  if (!Number.isFinite(product)) throw row.error("the power is not a finite number.");
  return product;
}

function scaledPower(row: Row, unit: Unit): number {
  if (unit === "var") return scaled(row, row.statedPower("q", unit));
  return scaled(row, row.power("p") ?? row.required(row.has("p_kw") ? "p_kw" : "p_mw"));
}

/** Version 1, which is known by its kilowatts, counts generation as negative. */
function generatedPower(row: Row, unit: Unit): number {
  return row.has("p_mw") ? scaledPower(row, unit) : 0 - scaledPower(row, unit);
}

/** So in version 1 the most that can be generated is the lower limit. */
function statedMaximum(row: Row): number | undefined {
  if (row.has("max_p_mw")) return row.number("max_p_mw");
  const lowest = row.number("min_p_kw");
  return lowest === undefined ? undefined : tidy(-lowest / 1000);
}

function phasePower(row: Row, unit: Unit): number {
  const phases = [..."abc"].map((phase) =>
    unit === "w" ? row.required(`p_${phase}_mw`) : row.figure(`q_${phase}_mvar`, 0),
  );
  return scaled(row, tidySum(phases));
}

function motorPower(row: Row, unit: Unit): number {
  const shaft = row.required("pn_mech_mw") * (row.number("loading_percent") ?? 100);
  const active = shaft / (row.number("efficiency_percent") ?? 100);
  return scaled(row, unit === "w" ? active : active * Math.sqrt(1 / row.figure("cos_phi", 1) ** 2 - 1));
}
