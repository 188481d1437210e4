import { spell, unitNamed } from "../../tables/units.ts";
import { FILLER } from "../../tables/words.ts";
import type { ColumnMap } from "./column-map.ts";
import { type Meaning, meaningOf, type Role, type Shape } from "./titles.ts";

export interface Column extends Meaning {
  position: number;
  title: string;
}

export interface Header {
  shape: Shape;
  titles: string[];
  /** The columns that are known. Two may have the same role. */
  columns: Column[];
  /** How much of it is understood. */
  score: number;
}

/** Titles that name the ends only as a pair. */
const PAIRS = [
  ...["bus", "node", "n", "terminal"].flatMap((stem) => ["01", "12", "ab", "ij"].map(([a, b]) => [stem + a, stem + b])),
  ...["i j", "a b", "u v", "nl nr", "n m", "n nn", "se re", "ibus jbus", "inode jnode"].map((pair) => pair.split(" ")),
];
const WIDEST = 200;

export const isNumeric = (cell: string): boolean => /^[-+−]?[.,]?\d[\d.,]*(?<!,)(e[-+]?\d+)?$/i.test(cell);

/** Reads a row as a header; undefined if it is none. `upper` is the row above, where titles take two rows. */
export function readHeader(cells: string[], map: ColumnMap, upper?: string[]): Header | undefined {
  if (cells.filter(Boolean).length > WIDEST || cells.some(isNumeric) || upper?.some(isNumeric)) return undefined;
  const readings = upper ? stack(upper, cells) : cells.map((cell) => [cell]);
  const titles = readings.map(([title]) => title);
  const renamed = readings.map((options) => options.filter(Boolean).map((title) => map.rename(title)));
  for (const shape of ["branches", "buses", "switches"] as const) {
    let columns = renamed.flatMap((options, position) => {
      const meaning = options.map((title) => meaningOf(title, shape)).find(Boolean);
      return meaning ? [{ ...meaning, position, title: titles[position] }] : [];
    });
    if (shape === "branches" && !hasAll(columns, "from", "to")) columns = withPairedEnds(columns, titles);
    if (!isComplete(shape, columns)) continue;
    const known = columns.filter(({ role }) => role !== "ignore");
    return { shape, titles, columns, score: known.length + known.filter(({ unit }) => unit).length };
  }
  return undefined;
}

/** The ways to read each title of two rows, the fullest first. A merged cell reaches over the empty ones after it. */
function stack(upper: string[], lower: string[]): string[][] {
  let merged = "";
  return Array.from({ length: Math.min(Math.max(upper.length, lower.length), 2 * WIDEST) }, (_, position) => {
    const below = FILLER.test(lower[position] ?? "") ? "" : lower[position];
    merged = upper[position] || (below && merged);
    if (!below || !merged) return [merged || below];
    const bracketed = `${merged} (${below.replace(/^[([]|[)\]]$/g, "")})`;
    return unitNamed(spell(below)) ? [bracketed] : [`${merged} ${below}`, below, bracketed];
  });
}

function withPairedEnds(columns: Column[], titles: string[]): Column[] {
  const words = titles.map((title) => (title.length > 20 ? "" : spell(title)));
  const pair = PAIRS.find((both) => both.every((word) => words.includes(word)));
  if (!pair) return columns;
  const ends = (["from", "to"] as const).map((role, i) => {
    const position = words.indexOf(pair[i]);
    return { role, word: pair[i], unit: undefined, hasOddUnit: false, position, title: titles[position] };
  });
  return [...ends, ...columns.filter(({ position }) => ends.every((end) => end.position !== position))];
}

function hasAll(columns: Column[], ...roles: Role[]): boolean {
  return roles.every((role) => hasAny(columns, role));
}

export function hasAny(columns: Column[], ...roles: Role[]): boolean {
  return columns.some(({ role }) => roles.includes(role));
}

function isComplete(shape: Shape, columns: Column[]): boolean {
  if (shape === "branches") return hasAll(columns, "from", "to");
  if (shape === "switches") {
    return hasAny(columns, "branch") && hasAny(columns, "switch", "status", "closed", "open", "tie");
  }
  // Without a column for the bus, a type alone could as well be that of a switch or a cable.
  const values = hasAny(columns, "p", "q", "s", "pg", "kv", "slack") || hasAll(columns, "x", "y");
  if (hasAny(columns, "bus")) return values || hasAny(columns, "type", "maxMw", "bs", "setpoint", "name");
  return hasAny(columns, "id", "name") && values;
}
