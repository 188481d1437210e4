// What every reader of tables refuses, or leaves out with a warning.
import { located, quote, type Sheet, type TextFile, unreadable, type Warnings } from "../messages.ts";
import type { Row } from "./rows.ts";

/** Refuses a row that has lost its place under the header. */
export function checkWidth(file: TextFile, row: Row, header: Row, delimiter: string): void {
  if (!row.cells.slice(header.cells.length).some(Boolean)) return;
  const cure = delimiter === "," ? " A number with a comma in it must stand in quotes." : "";
  throw unreadable(
    file,
    `This row has ${row.cells.length} cells, but the header has ${header.cells.length}.${cure}`,
    row.line,
  );
}

/** Refuses a file that stops on `lastLine`, in the only row of a table that has fewer cells than `width`. */
export function checkEnd(file: TextFile, rows: Row[], lastLine: number | undefined, width: number): void {
  const last = rows[rows.length - 1];
  if (rows.length <= 2 || last.line !== lastLine || file.text.endsWith("\n")) return;
  if (rows.find(({ cells }) => cells.length < width) !== last) return;
  throw unreadable(file, "The last row has fewer cells than all the others: the file may be cut short.", last.line);
}

/** Returns the filled cells that have no title over them. The first column is exempt: programs number their rows there. */
export function leaveOutUntitled(file: TextFile, row: Row, header: Row, warnings: Warnings): string[] {
  const untitled = row.cells.filter((cell, position) => cell !== "" && position > 0 && !header.cells[position]);
  const heading = "Cells in a column with no title are left out";
  for (const cell of untitled) warnings.addItem(located(file, heading), `${quote(cell)} on line ${row.line}`);
  return untitled;
}

export function leaveOutRemark(file: TextFile, { line }: Row, warnings: Warnings): void {
  warnings.addItem(located(file, "Comments and totals are left out"), `line ${line}`);
}

export function leaveOutSheet({ sheet }: Sheet, warnings: Warnings): void {
  warnings.addItem("Sheets with no table that is known are left out", quote(sheet));
}
