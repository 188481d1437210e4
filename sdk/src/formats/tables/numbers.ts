import { quote, type TextFile, unreadable } from "../messages.ts";
import type { TextOptions } from "../types.ts";

type Mark = "point" | "comma";

const SPELLINGS: Record<Mark, RegExp> = {
  point: /^[+-]?([1-9]\d{0,2}(,\d{3})+(\.\d*)?|[1-9]\d?(,\d\d)+,\d{3}(\.\d*)?|\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  comma: /^[+-]?([1-9]\d{0,2}(\.\d{3})+(,\d*)?|\d+(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};
const SPACED_THOUSANDS = /^[+-]?\d{1,3}([ '’\u00a0\u202f\u2009]\d{3})+([.,]\d*)?$/;
/** 1,250 or 1.250: a little over one, or a thousand times that. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const PLAIN = /^\d{1,30}([.,]\d{1,30})?$/;
const LONGEST = 400;

function normalise(cell: string): string {
  const signed = cell.replace(/^[−–]/, "-");
  return SPACED_THOUSANDS.test(signed) ? signed.replace(/[^\d.,+-]/g, "") : signed;
}

function valueWith(mark: Mark, text: string): number | undefined {
  if (!SPELLINGS[mark].test(text)) return undefined;
  const value = Number(mark === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."));
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** Reads a coordinate, in which a lone comma or point is always the decimal mark. */
export function readCoordinate(cell: string): number | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = normalise(cell);
  const [first, second]: Mark[] = /^[^.]*,[^.]*$/.test(text) ? ["comma", "point"] : ["point", "comma"];
  return valueWith(first, text) ?? valueWith(second, text);
}

/**
 * Reads the numbers of tables that share a delimiter. Cells such as 0,5 show which mark is the decimal one, and so
 * settle cells such as 1,250. Call `read` on every cell, and then `settle` on those that it left open.
 */
export class NumberReader {
  readonly #stated: Mark | undefined;
  readonly #delimiter: string;
  readonly #decimalMarks = new Set<Mark>();
  #groupsThousands = false;

  constructor(delimiter: string, { decimal }: TextOptions) {
    this.#delimiter = delimiter;
    this.#stated = decimal;
  }

  /** The value, "ambiguous" if that depends on the other cells, or undefined if the cell holds no number. */
  read(cell: string): number | "ambiguous" | undefined {
    if (PLAIN.test(cell)) return this.#readPlain(cell);
    if (cell.length > LONGEST) return undefined;
    const text = normalise(cell);
    if (AMBIGUOUS.test(text)) return "ambiguous";
    const mark = /^[^.]*,[^.,]*$|\..*[.,]/.test(text) ? "comma" : "point";
    const value = valueWith(mark, text);
    if (value !== undefined && /[.,]/.test(text)) {
      this.#decimalMarks.add(mark);
      this.#groupsThousands ||= text.includes(mark === "point" ? "," : ".");
    }
    return value;
  }

  /** Spares the millions of cells of a profile the general rules. */
  #readPlain(cell: string): number | "ambiguous" {
    if (AMBIGUOUS.test(cell)) return "ambiguous";
    const hasComma = cell.includes(",");
    if (hasComma || cell.includes(".")) this.#decimalMarks.add(hasComma ? "comma" : "point");
    return Number(hasComma ? cell.replace(",", ".") : cell);
  }

  /** Throws where the tables leave room for doubt. */
  settle(cell: string, file: TextFile, line: number): number {
    const text = normalise(cell);
    const own: Mark = text.includes(",") ? "comma" : "point";
    const other: Mark = own === "comma" ? "point" : "comma";
    const asDecimal = Number(text.replace(",", "."));
    const isShown = this.#decimalMarks.has(own);
    // Where commas part the cells, points are the decimal mark unless the table shows otherwise.
    const isDecimal = (isShown || (own === "point" && this.#delimiter === ",")) && !this.#decimalMarks.has(other);
    if (this.#stated ? this.#stated === own : isDecimal) return asDecimal;
    const asThousands = Number(text.replace(/[.,]/, ""));
    if (this.#stated || (this.#groupsThousands && !isShown)) return asThousands;
    const cure = 'Say which mark is the decimal one: set the option decimal (--decimal) to "point" or "comma".';
    throw unreadable(file, `${quote(cell)} could mean ${asDecimal} or ${asThousands}. ${cure}`, line);
  }

  /** Explains why a cell is no number. */
  complaint(cell: string): string {
    if (/^[\d.,\s]{1,30}[kMG]?(W|VA)$/i.test(cell)) return "has a unit. Put the unit in the header, as in demand (kW)";
    return cell[0] === "=" || cell[0] === "#" ? "is a spreadsheet's formula or error, not a number" : "is not a number";
  }
}
