import { tidy } from "../decimal.ts";
import { checkNodeCount } from "../limits.ts";
import { isSheet, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import { checkEnd, checkWidth, leaveOutRemark, leaveOutSheet, leaveOutUntitled } from "../tables/checks.ts";
import { type NumberReader, withNumbers } from "../tables/numbers.ts";
import { eachRow, type Row } from "../tables/rows.ts";
import { Table } from "../tables/table.ts";
import { exponentOf, namesUnit } from "../tables/units.ts";
import { FILLER, isOpenState, isOutOfService, isRemark } from "../tables/words.ts";
import type { TextOptions } from "../types.ts";
import { type Column, findTable, headerKind, isPower, type Kind, readColumns, type Titled } from "./columns.ts";

/** A table of nodes or of edges. */
export class NetworkTable extends Table<Column, Titled> {
  readonly kind: Kind;
  readonly header: Row;
  readonly powerColumns: Column[];
  /** The powers of ten that turn them into MW, for those that state a unit. */
  readonly exponents = new Map<Column, number>();
  /** Set where the tables differ in their units. */
  convertsToMegawatts = false;

  constructor(file: TextFile, header: Row, kind: Kind, numbers: NumberReader, warnings: Warnings) {
    super(file, readColumns(file, header, kind, warnings), numbers);
    this.kind = kind;
    this.header = header;
    this.powerColumns = [...this.columns.keys()].filter(isPower);
    for (const column of this.powerColumns) this.#setUnit(column, this.column(column)?.unit ?? "", header);
  }

  add(row: Row): void {
    if (this.rows.length === 0 && (row.cells.every((cell) => FILLER.test(cell)) || this.#takeUnits(row))) return;
    this.rows.push(row);
    if (this.kind === "nodes") checkNodeCount(this.rows.length);
    for (const column of this.powerColumns) this.preview(row, column);
  }

  /** Units may have a row of their own under the header. Returns whether this is one. */
  #takeUnits(row: Row): boolean {
    const stated = this.powerColumns.filter((column) => !this.isBlank(row, column));
    const unitOf = (column: Column): string => this.text(row, column).replace(/^[([]|[)\]]$/g, "");
    const isUnit = (unit: string): boolean => !/\d/.test(unit) && namesUnit(unit);
    if (!this.lacksKey(row) || stated.length === 0 || !stated.map(unitOf).every(isUnit)) return false;
    for (const column of stated) this.#setUnit(column, unitOf(column), row);
    return true;
  }

  lacksKey(row: Row): boolean {
    return FILLER.test(this.text(row, this.kind === "nodes" ? "type" : "to"));
  }

  #setUnit(column: Column, unit: string, row: Row): void {
    if (!namesUnit(unit)) return;
    const exponent = exponentOf(unit);
    if (exponent === undefined) {
      throw this.error(row, `The column ${this.title(column)} is not in a unit of power. Convert it to kW or MW.`);
    }
    if ((this.exponents.get(column) ?? exponent) !== exponent) {
      throw this.error(row, `The column ${this.title(column)} has a second unit, ${quote(unit)}. Remove one.`);
    }
    this.exponents.set(column, exponent);
  }

  power(row: Row, column: Column): number | undefined {
    const value = this.amount(row, column);
    // In MATPOWER's column rateA, 0 is no limit.
    if (value === undefined || (value === 0 && this.column(column)?.word === "ratea")) return undefined;
    return this.convertsToMegawatts ? tidy(value * 10 ** (this.exponents.get(column) ?? 0)) : value;
  }

  override flag(row: Row, column: Column): boolean | undefined {
    const isState = (word: string): boolean => word === "open" || word === "closed";
    const word = this.text(row, column).toLowerCase();
    return isState(column) && isState(word) ? word === column : super.flag(row, column);
  }

  /** Whether a row is open or out of service, from whichever columns say so. A tie is open unless they do. */
  state(row: Row, isTie: boolean): { open?: true; outOfService?: true } {
    const isOpen = this.parse(row, "state", isOpenState, 'must be "open" or "closed", or 0 or 1');
    const isOut = isOutOfService(this.text(row, "state")) || this.flag(row, "outOfService");
    if (isOut || this.flag(row, "inService") === false) return { open: true, outOfService: true };
    const isOpenTie = isTie && (["open", "closed", "state"] as const).every((column) => this.isBlank(row, column));
    return isOpenTie || isOpen || this.flag(row, "open") || this.flag(row, "closed") === false ? { open: true } : {};
  }
}

/** Finds the tables in some files. One file may hold both, one under the other. */
export function findTables(files: TextFile[], options: TextOptions, warnings: Warnings): NetworkTable[] {
  return withNumbers(options, (readerOf) => files.flatMap((file) => tablesIn(file, readerOf, warnings)));
}

const NO_HEADER =
  "No header of a table was found. A table of nodes needs the columns id and type, and a table of edges needs from and to.";

function tablesIn(file: TextFile, readerOf: (delimiter: string) => NumberReader, warnings: Warnings): NetworkTable[] {
  const found = findTable(file);
  if (!found) {
    if (!isSheet(file)) throw unreadable(file, NO_HEADER);
    leaveOutSheet(file, warnings);
    return [];
  }
  const { delimiter, header } = found;
  const tables: NetworkTable[] = [];
  let lastLine = 0;
  eachRow(file, delimiter, header.line, (row) => {
    const table = tables.at(-1);
    lastLine = row.line;
    // A long export repeats its header on every page.
    if (table && row.cells.every((cell, i) => cell === table.header.cells[i]) && row.cells.length > 1) return;
    const isData = table && (tables.length > 1 || row.cells.some((cell) => /^[\d.,]+$/.test(cell)));
    const kind = isData ? undefined : headerKind(row.cells);
    if (kind && kind !== table?.kind) {
      if (table?.rows.at(-1)?.cells.filter(Boolean).length === 1) table.rows.pop();
      tables.push(new NetworkTable(file, row, kind, readerOf(delimiter), warnings));
    } else if (table && isRemark(row.cells, table.lacksKey(row))) {
      leaveOutRemark(file, row, warnings);
    } else if (table) {
      checkWidth(file, row, table.header, delimiter);
      leaveOutUntitled(file, row, table.header, warnings);
      table.add(row);
    }
  });
  const last = tables.at(-1);
  if (last) checkEnd(file, last.rows, lastLine, last.header.cells.length);
  return tables;
}
