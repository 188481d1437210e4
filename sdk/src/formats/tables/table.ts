import type { GridbalanceError } from "../../core/error.ts";
import { located, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import { type NumberReader, readCoordinate } from "./numbers.ts";
import type { Row } from "./rows.ts";
import { BLANK, UNLIMITED, yesOrNo } from "./words.ts";

/** Rows whose cells are read by the role of their column. Each reader has its own roles, and its own titles for them. */
export class Table<Role extends string, Column extends { position: number; title: string }> {
  readonly file: TextFile;
  readonly rows: Row[] = [];
  protected readonly columns: Map<Role, Column>;
  readonly #numbers: NumberReader;

  constructor(file: TextFile, columns: Map<Role, Column>, numbers: NumberReader) {
    this.file = file;
    this.columns = columns;
    this.#numbers = numbers;
  }

  /** Every number must be seen before any is used, since each may show the decimal mark. */
  protected preview(row: Row, role: Role): void {
    this.#numbers.read(this.text(row, role), this.file, row.line);
  }

  column(role: Role): Column | undefined {
    return this.columns.get(role);
  }

  has(...roles: Role[]): boolean {
    return roles.some((role) => this.columns.has(role));
  }

  /** The title of a column, in quotes. */
  title(role: Role): string {
    return quote(this.columns.get(role)?.title);
  }

  text(row: Row, role: Role): string {
    const column = this.columns.get(role);
    return column ? (row.cells[column.position] ?? "") : "";
  }

  isBlank(row: Row, role: Role): boolean {
    return BLANK.test(this.text(row, role));
  }

  /** Undefined for a blank cell, as are the readings below. */
  number(row: Row, role: Role, digits = this.text(row, role)): number | undefined {
    if (this.isBlank(row, role)) return undefined;
    const value = this.#numbers.read(digits, this.file, row.line);
    if (value === undefined) throw this.cellError(row, role, this.#numbers.complaint(this.text(row, role)));
    return value;
  }

  /** 0 or more, and Infinity for an unlimited one. */
  amount(row: Row, role: Role): number | undefined {
    const value = UNLIMITED.test(this.text(row, role)) ? Infinity : this.number(row, role);
    if (value !== undefined && value < 0) throw this.cellError(row, role, "is negative, and must be 0 or more");
    return value;
  }

  coordinate(row: Row, role: Role): number | undefined {
    return this.parse(row, role, readCoordinate, "is not a number");
  }

  flag(row: Row, role: Role): boolean | undefined {
    return this.parse(row, role, yesOrNo, 'must be "yes" or "no", or 1 or 0');
  }

  /** Refuses a cell for which `read` has no answer. */
  parse<Value>(row: Row, role: Role, read: (cell: string) => Value | undefined, complaint: string): Value | undefined {
    if (this.isBlank(row, role)) return undefined;
    const value = read(this.text(row, role));
    if (value === undefined) throw this.cellError(row, role, complaint);
    return value;
  }

  warn(warnings: Warnings, message: string): void {
    warnings.add(located(this.file, message));
  }

  error(row: Row, message: string): GridbalanceError {
    return unreadable(this.file, message, row.line);
  }

  cellError(row: Row, role: Role, complaint: string): GridbalanceError {
    return this.error(row, `${quote(this.text(row, role))} in the column ${this.title(role)} ${complaint}.`);
  }
}
