import type { GridbalanceError } from "../../../core/error.ts";
import { needsOption, optionName } from "../../messages.ts";
import { spell, type Unit, unitNamed } from "../../tables/units.ts";
import type { TableOptions } from "../../types.ts";
import type { GridTable } from "../scan/table.ts";
import type { Role } from "../scan/titles.ts";

/** One way to read the numbers whose unit the tables do not state. */
export interface Scale {
  /** Without one, the impedances are left out. */
  impedanceUnit: TableOptions["impedanceUnit"] | undefined;
  powerUnit: NonNullable<TableOptions["powerUnit"]>;
  baseMva: number | undefined;
  /** The program whose titles the tables have, and whose units they should have. */
  program: "matpower" | "pypsa" | undefined;
}

export const POWERS: Role[] = ["p", "s", "pg", "q", "qg", "maxMw", "bs", "gs"];
export const IMPEDANCES: Role[] = ["r", "x"];

/** The unit that a table states for a column, or for its sibling: Q has that of P, and X that of R. */
export function statedUnit(table: GridTable, role: Role): Unit | undefined {
  const siblings = POWERS.includes(role) ? POWERS : IMPEDANCES;
  return table.column(role)?.unit ?? siblings.map((sibling) => table.column(sibling)?.unit).find(Boolean);
}

export function unitOf(table: GridTable, role: Role, scale: Scale): Unit {
  const assumed = POWERS.includes(role) ? scale.powerUnit : (scale.impedanceUnit ?? "ohm");
  return statedUnit(table, role) ?? (unitNamed(spell(assumed)) as Unit);
}

/** What turns a column of powers into MW. */
export function megawattsPer(table: GridTable, role: Role, scale: Scale, unit = unitOf(table, role, scale)): number {
  return unit.factor * (unit.quantity === "relative" ? baseOf(table, role, scale) : 1);
}

export function baseOf(table: GridTable, role: Role, { baseMva }: Scale): number {
  if (baseMva !== undefined) return baseMva;
  const other = isBareImpedance(table, role) ? ` If it is in Ω, set ${optionName("impedanceUnit")} to "ohm".` : "";
  const message = `The column ${table.title(role)} is read as per unit, so its base is needed: set ${optionName("baseMva")}.${other}`;
  throw needsOption("baseMva", table.file, message);
}

export function needsVoltage(table: GridTable, role: Role): GridbalanceError {
  const other = isBareImpedance(table, role) ? ` If the column is in per unit, set ${optionName("baseMva")}.` : "";
  const message = `The column ${table.title(role)} needs the grid's voltage, which the tables do not give. Set ${optionName("nominalVoltage")}, in kV between the phases.${other}`;
  return needsOption("nominalVoltage", table.file, message);
}

function isBareImpedance(table: GridTable, role: Role): boolean {
  return IMPEDANCES.includes(role) && !statedUnit(table, role);
}
