import { tidy } from "../../decimal.ts";
import { AMBIGUOUS, readCoordinate } from "../../tables/numbers.ts";
import type { Row } from "../../tables/rows.ts";
import { spell, unitNamed } from "../../tables/units.ts";

const LABELS = {
  nominalVoltage: "base[ _]?(?:kv|voltage)|k?v[ _]?base|(?:nominal|system|rated)[ _]voltage",
  baseMva: "base[ _]?(?:[mk]va|power)|(?:[mk]va|s)[ _]?base",
};
const UNITS = { nominalVoltage: "k?v", baseMva: "[mk]va" };

type Base = keyof typeof LABELS;

const PATTERNS = (Object.keys(LABELS) as Base[]).map((base) => {
  const unit = `(?:(${UNITS[base]})(?![a-z]))?`;
  const pattern = `(?<![a-z])(${LABELS[base]})[ _([]*${unit}[ )\\]:=]*(\\d+(?:[.,]\\d+)?) ?${unit}`;
  return { base, pattern: RegExp(pattern, "gi") };
});

/** The bases that stand beside the tables, as in "Base voltage: 12.66 kV", or "baseMVA" with 10 in the next cell. */
export class Bases {
  readonly #values: Record<Base, Set<number>> = { nominalVoltage: new Set(), baseMva: new Set() };

  /** Returns whether the cells state one. */
  take(cells: string[]): boolean {
    const text = cells.filter(Boolean).join(" ").slice(0, 500);
    let found = false;
    for (const { base, pattern } of PATTERNS) {
      for (const [, label, before, amount, after] of text.matchAll(pattern)) {
        found = true;
        const unit = unitNamed(spell(after ?? before ?? /kva|mva|kv/i.exec(label)?.[0] ?? ""));
        const value = AMBIGUOUS.test(amount) ? undefined : readCoordinate(amount);
        if (unit && value) this.#values[base].add(tidy(value * unit.factor));
      }
    }
    return found;
  }

  /** A list of parameters has its labels beside their values, or above them. Returns whether it states a base. */
  takeList(rows: Row[]): boolean {
    const beside = rows.map(({ cells }) => cells);
    const above = rows.length === 2 ? beside[0].map((label, i) => [label, beside[1][i]]) : [];
    return [...beside, ...above].map((cells) => this.take(cells)).includes(true);
  }

  /** Undefined unless exactly one value is stated. */
  get(base: Base): number | undefined {
    const [value, rival] = this.#values[base];
    return rival === undefined ? value : undefined;
  }
}
