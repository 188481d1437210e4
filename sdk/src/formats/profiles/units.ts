import type { Scenario } from "../../core/network/types.ts";
import { tidy } from "../decimal.ts";
import { located, type TextFile, type Warnings } from "../messages.ts";
import { exponentOf } from "../tables/units.ts";
import type { ValueColumn } from "./header.ts";
import type { Field } from "./nodes.ts";

const UNITS = new Map([
  [0, "MW"],
  [-3, "kW"],
  [-6, "W"],
]);

/**
 * Converts the columns that state a unit to the network's. A network names none. It is in MW, as every grid's is,
 * unless it is in the profile's own unit: its values then lie nearer to the profile's as they stand.
 */
export function convertUnits(file: TextFile, columns: ValueColumn[], scenarios: Scenario[], warnings: Warnings): void {
  const stated = columns.flatMap(({ node, field, unit }) => {
    const exponent = exponentOf(unit);
    return node && exponent !== undefined ? [{ node, field, exponent }] : [];
  });
  if (stated.every(({ exponent }) => exponent === 0)) return;
  let stored = 0;
  let peak = 0;
  for (const { node, field, exponent } of stated.filter(({ node, field }) => amountOf(node, field) > 0)) {
    stored += amountOf(node, field);
    peak += 10 ** exponent * scenarios.reduce((most, { set }) => Math.max(most, amountOf(set?.[node.id], field)), 0);
  }
  const distance = (exponent: number): number => Math.abs(Math.log10(peak / stored) - exponent);
  const nearer = [...UNITS.keys()].filter((unit) => stated.some(({ exponent }) => exponent === unit));
  const own = nearer.reduce((best, exponent) => (distance(exponent) < distance(best) ? exponent : best), 0);
  warnings.add(
    located(file, `The network is taken to be in ${UNITS.get(own)}, and the profiles are read in that unit.`),
  );
  for (const { set } of scenarios) {
    for (const { node, field, exponent } of stated) {
      const change = set?.[node.id];
      if (change?.[field]) change[field] = tidy(change[field] * 10 ** (exponent - own));
    }
  }
}

function amountOf(amounts: Partial<Record<Field, number>> | undefined, field: Field): number {
  return amounts?.[field] ?? 0;
}
