import { needsOption, quote, type TextFile } from "../messages.ts";
import type { TextOptions } from "../types.ts";

type Mark = "point" | "comma";

const OTHER = { point: "comma", comma: "point" } as const;
const SPELLINGS: Record<Mark, RegExp> = {
  point: /^[+-]?([1-9]\d{0,2}(,\d{3})+(\.\d*)?|[1-9]\d?(,\d\d)+,\d{3}(\.\d*)?|\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  comma: /^[+-]?([1-9]\d{0,2}(\.\d{3})+(,\d*)?|\d+(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};
const SPACED_THOUSANDS = /^[+-]?\d{1,3}([ '’\u00a0\u202f\u2009]\d{3})+([.,]\d*)?$/;
/** 1,250 or 1.250: a little over one, or a thousand times that. */
export const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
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
 * settle cells such as 1,250. Until `settle` is called, those are read as decimals on trial.
 */
export class NumberReader {
  readonly #delimiter: string;
  readonly #shown = { point: false, comma: false };
  #groupsThousands = false;
  /** The mark that parts thousands, once that is known. */
  #thousands: Mark | undefined;
  readonly #isStated: boolean;
  /** For each mark, the first cell in which it could mean either. */
  readonly #doubts: Partial<Record<Mark, { cell: string; file: TextFile; line: number }>> = {};

  constructor(delimiter: string, { decimal }: TextOptions) {
    this.#delimiter = delimiter;
    this.#isStated = decimal !== undefined;
    this.#thousands = decimal && OTHER[decimal];
  }

  /** Undefined if the cell holds no number. */
  read(cell: string, file: TextFile, line: number): number | undefined {
    // Profiles have millions of cells, nearly all of them plain.
    const isPlain = PLAIN.test(cell);
    if (cell.length > LONGEST) return undefined;
    const text = isPlain ? cell : normalise(cell);
    const hasComma = text.includes(",");
    if (AMBIGUOUS.test(text)) {
      const mark = hasComma ? "comma" : "point";
      this.#doubts[mark] ??= { cell: text, file, line };
      const thousands = Number(text.slice(0, -4) + text.slice(-3));
      return this.#thousands === mark ? thousands : thousands / 1000;
    }
    const mark = (isPlain ? hasComma : /^[^.]*,[^.,]*$|\..*[.,]/.test(text)) ? "comma" : "point";
    const value = isPlain ? Number(hasComma ? text.replace(",", ".") : text) : valueWith(mark, text);
    if (value !== undefined && (hasComma || text.includes("."))) {
      this.#shown[mark] = true;
      this.#groupsThousands ||= !isPlain && text.includes(mark === "point" ? "," : ".");
    }
    return value;
  }

  /** Call this when every cell has been read. Returns whether they must be read again, and throws if doubt remains. */
  settle(): boolean {
    if (this.#isStated) return false;
    for (const mark of ["point", "comma"] as const) {
      const doubt = this.#doubts[mark];
      // Where commas part the cells, points are the decimal mark unless the table shows otherwise.
      const isDecimal = this.#shown[mark] || (mark === "point" && this.#delimiter === ",");
      if (!doubt || (isDecimal && !this.#shown[OTHER[mark]])) continue;
      if (!this.#groupsThousands || this.#shown[mark]) {
        const meanings = `${valueWith(mark, doubt.cell)} or ${valueWith(OTHER[mark], doubt.cell)}`;
        const cure = 'Say which mark is the decimal one: set the option decimal (--decimal) to "point" or "comma".';
        throw needsOption("decimal", doubt.file, `${quote(doubt.cell)} could mean ${meanings}. ${cure}`, doubt.line);
      }
      this.#thousands = mark;
    }
    return this.#thousands !== undefined;
  }

  /** Explains why a cell is no number. */
  complaint(cell: string): string {
    if (/^[\d.,\s]{1,30}[kMG]?(W|VA)$/i.test(cell)) return "has a unit. Put the unit in the header, as in demand (kW)";
    return cell[0] === "=" || cell[0] === "#" ? "is a spreadsheet's formula or error, not a number" : "is not a number";
  }
}

/** Lets `find` show its cells to one reader for each delimiter, and then settles them all. */
export function withNumbers<Found>(
  options: TextOptions,
  find: (readerOf: (delimiter: string) => NumberReader) => Found,
): Found {
  const readers: Record<string, NumberReader> = {};
  const found = find((delimiter) => {
    readers[delimiter] ??= new NumberReader(delimiter, options);
    return readers[delimiter];
  });
  for (const numbers of Object.values(readers)) numbers.settle();
  return found;
}
