// The electrical values of a branch.
import type { Branch } from "../../../core/grid/types.ts";
import { tidy } from "../../decimal.ts";
import type { Warnings } from "../../messages.ts";
import type { Unit } from "../../tables/units.ts";
import type { GridTable } from "../scan/table.ts";
import type { Role } from "../scan/titles.ts";
import type { Link } from "./links.ts";
import { currentRating, powerRating } from "./ratings.ts";
import { baseOf, needsVoltage, type Scale, statedUnit, unitOf } from "./scale.ts";

/** A longer line with no unit is more likely in metres. */
const LONGEST_KM = 50;

export function branchOf(link: Link, scale: Scale, demand: number, warnings: Warnings): Branch {
  const { table, row } = link;
  const circuits = table.positive(row, "parallel") ?? 1;
  const ratio = table.positive(row, "tap") ?? 1;
  if (ratio < 0.5 || ratio > 2) throw table.cellError(row, "tap", "must be a ratio near 1, or 0");
  const { r, x, b } = impedanceOf(link, scale, warnings);
  const values = {
    r,
    x,
    b,
    ratio: ratio === 1 ? 0 : ratio,
    shift: (table.number(row, "shift") ?? 0) * (table.column("shift")?.unit?.factor ?? 1),
    maxKa: circuits * currentRating(link, warnings),
    maxMva: circuits * powerRating(link, scale, demand, warnings),
  };
  const branch = { ...link.branch };
  for (const key of Object.keys(values) as (keyof typeof values)[])
    if (values[key] !== 0) branch[key] = tidy(values[key]);
  return branch;
}

/** In Ω and µS. */
export function impedanceOf(link: Link, scale: Scale, warnings: Warnings): { r: number; x: number; b: number } {
  const { table, row, states, branch } = link;
  if (!scale.impedanceUnit || !table.has("r", "x")) return { r: 0, x: 0, b: 0 };
  const circuits = table.positive(row, "parallel") ?? 1;
  const [r, x] = (["r", "x"] as const).map((role) => {
    const value = table.number(row, role);
    if (value !== undefined) return value && (value * ohmsPer(link, role, scale, warnings)) / circuits;
    if (!table.has(role)) table.warn(warnings, `There is no column "${role}", so that is 0.`);
    else if (!states.isTie(row) && !states.isOpen(row) && states.typeOf(row) !== "switch") {
      throw table.error(row, `There is no value in the column ${table.title(role)}. Write 0 if that is meant.`);
    } else if (role === "r") warnings.addItem("Switches and ties whose impedance is blank have none", branch.id);
    return 0;
  });
  if (link.from.kv !== link.to.kv && !isOnOwnBase(table, scale) && unitOf(table, "x", scale).quantity === "impedance") {
    warnings.addItem('The Ω of a transformer are read as those at its "to" end', branch.id);
  }
  return { r, x, b: circuits * chargingOf(link, scale, warnings) };
}

/** Transformers are listed in percent of their own rating. PyPSA does the same in per unit. */
function isOnOwnBase(table: GridTable, scale: Scale): boolean {
  if (table.kind !== "transformers") return false;
  const unit = statedUnit(table, "x");
  return unit ? unit.quantity === "relative" && unit.factor < 1 : scale.program === "pypsa";
}

/** The Ω of 1 per unit. */
function baseOhms(link: Link, role: Role, scale: Scale, warnings: Warnings): number {
  const { table, row, to } = link;
  const base = isOnOwnBase(table, scale) ? powerRating(link, scale, 0, warnings) : baseOf(table, role, scale);
  if (!base) throw table.error(row, "This transformer needs its rating, on which its impedance is based.");
  return (to.kv ?? 1) ** 2 / base;
}

function ohmsPer(link: Link, role: Role, scale: Scale, warnings: Warnings): number {
  const unit = unitOf(link.table, role, scale);
  const isRelative = unit.quantity === "relative" || isOnOwnBase(link.table, scale);
  return isRelative ? unit.factor * baseOhms(link, role, scale, warnings) : absolute(link, role, unit, warnings);
}

/** What turns a value into Ω or µS, over the whole length of the branch. */
function absolute({ table, row, to }: Link, role: Role, { factor, per }: Unit, warnings: Warnings): number {
  if (to.kv === undefined) throw needsVoltage(table, role);
  if (per === undefined) return factor;
  const length = table.number(row, "length");
  if (length === undefined || length < 0) {
    throw table.error(row, `The column ${table.title(role)} is per length, so this row needs a length.`);
  }
  const unit = table.column("length")?.unit;
  if (unit) return (factor * length * unit.factor) / per;
  if (per !== 1 || length > LONGEST_KM) throw table.needsTitle("length", "has no unit", "length m");
  table.warn(warnings, `The column ${table.title("length")} has no unit, and is read as km.`);
  return factor * length;
}

function chargingOf(link: Link, scale: Scale, warnings: Warnings): number {
  const { table, row, branch } = link;
  const role = table.has("halfB") ? "halfB" : "b";
  const value = (table.number(row, role) ?? 0) * (role === "halfB" ? 2 : 1);
  if (value === 0) return 0;
  if (value < 0 && branch.type !== "transformer" && !scale.program) {
    throw table.needsTitle(role, "is negative, so it is no line charging", "ignore");
  }
  const stated = table.column(role)?.unit;
  if (stated?.quantity === "admittance") return value * absolute(link, role, stated, warnings);
  const unit = stated ?? unitOf(table, "x", scale);
  if (unit.quantity === "relative" || isOnOwnBase(table, scale)) {
    return (1e6 * value * unit.factor) / baseOhms(link, role, scale, warnings);
  }
  if (scale.program !== "pypsa") throw table.needsTitle(role, "has no unit", "b uS");
  return 1e6 * value;
}
