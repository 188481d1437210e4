/// <reference path="./papaparse.d.ts" />
import Papa from "papaparse/papaparse.min.js";
import { type TextFile, unreadable } from "../messages.ts";

/** A row that is not empty. Its cells are trimmed. */
export interface Row {
  cells: string[];
  line: number;
  /** Why it is not good CSV. */
  fault?: string;
}

export const DELIMITERS = ["\t", ";", ",", "|"];
/** Stands for columns that are parted by any run of spaces and tabs. */
export const SPACES = " ";
/** How far down a header may stand. */
export const HEAD_ROWS = 50;

/**
 * Finds the delimiter and the header row together: the pair for which `score` is highest and above 0.
 * Counting delimiters would be misled by titles and decimal commas.
 */
export function findHeader(
  file: TextFile,
  score: (row: Row) => number,
): { delimiter: string; header: Row } | undefined {
  const head = { name: file.name, text: firstLines(file.text, 20 * HEAD_ROWS) };
  const isHeader = (row: Row): boolean => !row.fault && score(row) > 0;
  const trials = DELIMITERS.flatMap((delimiter) => {
    const header = rowsOf(head, delimiter, HEAD_ROWS, isHeader).at(-1);
    return header && isHeader(header) ? [{ delimiter, header }] : [];
  });
  return trials.sort((a, b) => score(b.header) - score(a.header))[0];
}

/** The first rows, or all, for a reader that looks ahead. */
export function rowsOf(file: TextFile, delimiter: string, most = Infinity, isLast?: (row: Row) => boolean): Row[] {
  if (delimiter === SPACES) return splitAtSpaces(file).slice(0, most);
  const rows: Row[] = [];
  // A title such as `"North" feeder` is bad CSV, and would swallow the lines under it. So those are split anew.
  for (let faults = 0; faults < HEAD_ROWS && rows.length < most; faults++) {
    const before = rows.length;
    split(file, delimiter, (rows.at(-1)?.line ?? 0) + 1, (row) => {
      rows.push(row);
      return !row.fault && rows.length < most && !isLast?.(row);
    });
    if (rows.length === before || !rows[rows.length - 1].fault) break;
  }
  return rows;
}

/** As MATLAB's matrices are typed: a header is a comment, and a row may end in a semicolon. */
function splitAtSpaces({ text }: TextFile): Row[] {
  const cellsOf = (row: string): string[] =>
    /^ ?[%#] ?\d/.test(row) ? [`# ${row}`] : row.replace(/^ ?[%#]|; ?$/g, "").split(" ");
  const lines = text.replace(/[^\S\n]+/g, " ").split("\n");
  const rows = lines.map((row, i) => ({ cells: cellsOf(row).filter(Boolean), line: i + 1 }));
  return rows.filter(({ cells }) => cells.length > 0);
}

/** Visits the rows from a line on. */
export function eachRow(file: TextFile, delimiter: string, firstLine: number, visit: (row: Row) => void): void {
  split(file, delimiter, firstLine, (row) => {
    if (row.fault) throw unreadable(file, row.fault, row.line);
    visit(row);
    return true;
  });
}

/** Visits the rows under a header, which may itself take several lines. */
export function eachRowUnder(file: TextFile, delimiter: string, header: Row, visit: (row: Row) => void): void {
  eachRow(file, delimiter, header.line, (row) => {
    if (row.line > header.line) visit(row);
  });
}

export function firstLines(text: string, count: number): string {
  let end = -1;
  for (let line = 0; line < count; line++) {
    end = text.indexOf("\n", end + 1);
    if (end < 0) return text;
  }
  return text.slice(0, end);
}

/** `visit` returns whether to go on. */
function split(file: TextFile, delimiter: string, firstLine: number, visit: (row: Row) => boolean): void {
  const start = firstLine > 1 ? firstLines(file.text, firstLine - 1).length + 1 : 0;
  const text = withoutSpacesBeforeQuotes(file.text.slice(start), delimiter);
  let line = firstLine;
  let nextBreak = text.indexOf("\n");
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    // The fast mode splits the whole text before the first row is seen.
    fastMode: false,
    step: ({ data, errors, meta }, parser): void => {
      const row: Row = { cells: data.map(clean), line };
      for (; nextBreak >= 0 && nextBreak < meta.cursor; nextBreak = text.indexOf("\n", nextBreak + 1)) line++;
      if (errors.length > 0) row.fault = describe(errors[0].code);
      if ((row.fault || row.cells.some(Boolean)) && !visit(row)) parser.abort();
    },
  });
}

function describe(code: string): string {
  return code === "MissingQuotes"
    ? "A quote opens here and is never closed: the file may be cut short."
    : 'A quoted cell goes on after its closing quote. Write a quote inside a cell as "".';
}

/** People type `a, "b, c"`, but the parser sees a quote only right after the delimiter. */
function withoutSpacesBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  const opening = new RegExp(`(^|[${delimiter}\\n]) *"`, "g");
  const pieces: string[] = [];
  let copied = 0;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    pieces.push(text.slice(copied, match.index + match[1].length));
    copied = opening.lastIndex - 1;
    let close = text.indexOf('"', opening.lastIndex);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0) break;
    opening.lastIndex = close + 1;
  }
  return pieces.join("") + text.slice(copied);
}

/** Text that is pasted from a web page brings spaces that cannot be seen, or told from plain ones. */
export function clean(cell: string): string {
  const trimmed = (/[\u200b\u00a0]/.test(cell) ? cell.replaceAll("\u200b", "").replaceAll("\u00a0", " ") : cell).trim();
  // ="007" is how programs keep a spreadsheet from turning an id into a number.
  return trimmed[0] === "=" ? trimmed.replace(/^="([^"]*)"$/, "$1") : trimmed;
}
