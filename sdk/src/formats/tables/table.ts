import type { GridbalanceError } from "../../core/error.ts";
import { tidy } from "../decimal.ts";
import { checkNodeCount } from "../limits.ts";
import { located, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import type { TextOptions } from "../types.ts";
import { type Column, headerKind, isPower, type Layout, plainWord, readLayout } from "./columns.ts";
import { NumberReader } from "./numbers.ts";
import { checkWidth, eachRow, findHeader, type Row } from "./rows.ts";

/** What people write in a cell that does not apply. */
const BLANK = /^([-–—]|n\/?a|none|null)?$/i;
const UNLIMITED = /^(\+?inf(inity|inite)?|∞|unlimited)$/i;
const YES = new Set("true yes y 1 x wahr ja vrai oui verdadero si sí vero verdadeiro sim waar".split(" "));
const NO = new Set("false no n 0 falsch nein faux non falso não onwaar nee".split(" "));

/** A table of nodes or of edges, whose cells are read by the meaning of their column. */
export class Table {
  readonly rows: Row[] = [];
  readonly file: TextFile;
  readonly kind: "nodes" | "edges";
  readonly header: Row;
  readonly layout: Layout;
  /** Set where the tables differ in their units. */
  convertsToMegawatts = false;
  readonly #numbers: NumberReader;

  constructor(file: TextFile, header: Row, kind: Table["kind"], numbers: NumberReader, warnings: Warnings) {
    this.file = file;
    this.kind = kind;
    this.header = header;
    this.layout = readLayout(file, header, kind, warnings);
    this.#numbers = numbers;
  }

  add(row: Row): void {
    this.rows.push(row);
    if (this.kind === "nodes") checkNodeCount(this.rows.length);
    // Every number is seen before any is used, since each may show the decimal mark.
    for (const column of this.layout.positions.keys())
      if (isPower(column)) this.#numbers.read(this.text(row, column), this.file, row.line);
  }

  has(column: Column): boolean {
    return this.layout.positions.has(column);
  }

  text(row: Row, column: Column): string {
    return row.cells[this.layout.positions.get(column) ?? -1] ?? "";
  }

  isBlank(row: Row, column: Column): boolean {
    return BLANK.test(this.text(row, column));
  }

  /** Undefined for a blank cell, and Infinity for an unlimited one. */
  power(row: Row, column: Column): number | undefined {
    const cell = this.text(row, column);
    if (BLANK.test(cell)) return undefined;
    if (UNLIMITED.test(cell)) return Infinity;
    const value = this.#numbers.read(cell, this.file, row.line);
    if (value === undefined) throw this.cellError(row, column, this.#numbers.complaint(cell));
    if (value < 0) throw this.cellError(row, column, "is negative, and must be 0 or more");
    return this.convertsToMegawatts ? tidy(value * 10 ** (this.layout.exponents.get(column) ?? 0)) : value;
  }

  flag(row: Row, column: Column): boolean | undefined {
    if (this.isBlank(row, column)) return undefined;
    const word = this.text(row, column)
      .toLowerCase()
      .replace(/^([01])[.,]0$/, "$1");
    if (YES.has(word) || NO.has(word)) return YES.has(word);
    if ((column === "open" || column === "closed") && (word === "open" || word === "closed")) return word === column;
    throw this.cellError(row, column, 'must be "yes" or "no"');
  }

  /** Whether a row is open or out of service, from whichever columns say so. */
  state(row: Row): { open?: true; outOfService?: true } {
    const word = plainWord(this.text(row, "state"));
    const isOpen = /^(open|opened|normallyopen|off)$/.test(word);
    if (
      !isOpen &&
      !this.isBlank(row, "state") &&
      !/^((normally)?closed|on|inservice|outofservice|active)$/.test(word)
    ) {
      throw this.cellError(row, "state", 'must be "open" or "closed"');
    }
    if (word === "outofservice" || this.flag(row, "outOfService") || this.flag(row, "inService") === false) {
      return { open: true, outOfService: true };
    }
    return isOpen || this.flag(row, "open") || this.flag(row, "closed") === false ? { open: true } : {};
  }

  error(row: Row, message: string): GridbalanceError {
    return unreadable(this.file, message, row.line);
  }

  cellError(row: Row, column: Column, complaint: string): GridbalanceError {
    const title = this.header.cells[this.layout.positions.get(column) ?? -1];
    return this.error(row, `${quote(this.text(row, column))} in the column ${quote(title)} ${complaint}.`);
  }
}

/** Finds the tables in some files. One file may hold both, one under the other. */
export function findTables(files: TextFile[], options: TextOptions, warnings: Warnings): Table[] {
  const readers = new Map<string, NumberReader>();
  const tables = files.flatMap((file) => {
    const found = findHeader(file, (cells) => (headerKind(cells) ? cells.length : 0));
    if (!found) throw noHeader(file);
    const numbers = readers.get(found.delimiter) ?? new NumberReader(found.delimiter, options);
    readers.set(found.delimiter, numbers);
    return tablesIn(file, found.delimiter, found.header.line, numbers, warnings);
  });
  for (const numbers of readers.values()) numbers.settle();
  return tables;
}

function noHeader(file: TextFile): GridbalanceError {
  const start = quote(/[^\n]*/.exec(file.text.trimStart())?.[0]);
  return unreadable(
    file,
    `This is not a network in a known format: it is not JSON or a MATPOWER case, and no header of a table was found. A table of nodes needs the columns id and type, and a table of edges needs from and to. The file starts with ${start}.`,
  );
}

function tablesIn(
  file: TextFile,
  delimiter: string,
  firstLine: number,
  numbers: NumberReader,
  warnings: Warnings,
): Table[] {
  const tables: Table[] = [];
  let last: Row | undefined;
  eachRow(file, delimiter, firstLine, (row) => {
    const table = tables.at(-1);
    last = row;
    // A long export repeats its header on every page.
    if (table && row.cells.every((cell, i) => cell === table.header.cells[i]) && row.cells.length > 1) return;
    const kind =
      table && (tables.length > 1 || row.cells.some((cell) => /^[\d.,]+$/.test(cell)))
        ? undefined
        : headerKind(row.cells);
    if (kind && kind !== table?.kind) {
      if (table?.rows.at(-1)?.cells.filter(Boolean).length === 1) table.rows.pop();
      tables.push(new Table(file, row, kind, numbers, warnings));
    } else if (table && isRemark(table, row)) {
      warnings.addItem(located(file, "Comments and totals are left out"), `line ${row.line}`);
    } else if (table) {
      checkWidth(file, row, table.header, delimiter);
      table.add(row);
    }
  });
  const table = tables.at(-1);
  if (table && last && !file.text.endsWith("\n") && endsEarly(table, last)) {
    throw table.error(last, "The last row has fewer cells than all the others: the file may be cut short.");
  }
  return tables;
}

function isRemark(table: Table, row: Row): boolean {
  const filled = row.cells.filter(Boolean);
  if (/^(#|\/\/)/.test(filled[0]) && (filled.length === 1 || /^(#|\/\/) /.test(filled[0]))) return true;
  const lacksKey = table.text(row, table.kind === "nodes" ? "type" : "to") === "";
  return lacksKey && /^(grand |sub)?(totals?|sum):?$/i.test(filled[0]);
}

function endsEarly({ header, rows }: Table, last: Row): boolean {
  const width = header.cells.length;
  return (
    last.cells.length < width &&
    rows.length > 2 &&
    rows.at(-1) === last &&
    rows.every((row) => row === last || row.cells.length >= width)
  );
}
