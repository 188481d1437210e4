// The electrical values of PyPSA's lines and transformers, as its power flow takes them.
import type { Branch, Bus } from "../../core/grid/types.ts";
import { tidy } from "../decimal.ts";
import { element, unless } from "../grid/draft.ts";
import { quote } from "../messages.ts";
import { type Complex, over, plus, scale, times } from "../pandapower/complex.ts";
import type { Row } from "../tables/rows.ts";
import type { ComponentTable } from "./tables.ts";

export type FiguresOf = (table: ComponentTable, row: Row, from: Bus, to: Bus) => Partial<Branch>;

/** In Ω and S at the voltage of bus0. */
export const lineFigures: FiguresOf = (table, row, { kv: fromKv = 1 }, { kv: toKv = 1 }) =>
  referred(impedanceOf(table, row), pairOf(table, row, "g", "b"), (toKv / fromKv) ** 2);

/** In per unit of its own rating. */
export const transformerFigures: FiguresOf = (table, row, _from, { kv = 1 }) => {
  const impedance = impedanceOf(table, row);
  const admittance = pairOf(table, row, "g", "b");
  const rating = table.number(row, "s_nom") ?? 0;
  if (rating <= 0) throw table.error(row, "This transformer needs its s_nom, on which its impedance is based.");
  const tap = table.amount(row, "tap_ratio") || 1;
  // A tap at bus1 is the inverse one at bus0, with the section referred through it.
  const [ratio, through] = table.number(row, "tap_side") === 1 ? [1 / tap, tap ** 2] : [tap, 1];
  // The T circuit, turned into its π.
  const isPi = table.text(row, "model").toLowerCase() === "pi";
  const factor: Complex = isPi ? [1, 0] : plus([1, 0], scale(times(impedance, admittance), 0.25));
  return element(referred(times(impedance, factor), over(admittance, factor), (through * kv ** 2) / rating), {
    ratio: unless(1, ratio),
    shift: unless(0, table.number(row, "phase_shift")),
  });
};

function impedanceOf(table: ComponentTable, row: Row): Complex {
  const [r, x] = pairOf(table, row, "r", "x");
  if (r === 0 && x === 0 && !table.isBlank(row, "type")) {
    const cause = `The export has no figures for the standard type ${quote(table.text(row, "type"))}.`;
    throw table.error(row, `${cause} In PyPSA, call calculate_dependent_values() and export again.`);
  }
  return [r, x];
}

function pairOf(table: ComponentTable, row: Row, real: string, imaginary: string): Complex {
  return [table.number(row, real) ?? 0, table.number(row, imaginary) ?? 0];
}

/** `ohms` is what one unit of the impedance is at the `to` end. */
function referred(impedance: Complex, admittance: Complex, ohms: number): Partial<Branch> {
  const figures = [...scale(impedance, ohms), ...scale(admittance, 1e6 / ohms)];
  const [r, x, g, b] = figures.map((value) => unless(0, tidy(value)));
  return element({ r, x, g, b });
}
