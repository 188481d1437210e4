// Finds where the tables stand in one file or sheet.

import { isSheet, located, type TextFile, unreadable, type Warnings } from "../../messages.ts";
import { leaveOutRemark } from "../../tables/checks.ts";
import { DELIMITERS, firstLines, HEAD_ROWS, type Row, rowsOf, SPACES } from "../../tables/rows.ts";
import { spell, unitNamed } from "../../tables/units.ts";
import { FILLER, isRemark } from "../../tables/words.ts";
import type { Bases } from "./bases.ts";
import type { ColumnMap } from "./column-map.ts";
import { type Header, hasAny, isNumeric, readHeader } from "./header.ts";
import { meaningOf } from "./titles.ts";

const HEAD_CHARACTERS = 32_768;

export interface Block {
  header: Header;
  /** The last row of its titles; undefined where they come from the option `columns`. */
  headerRow: Row | undefined;
  /** The text that stands alone above it. */
  caption: string;
  rows: Row[];
}

export interface Page {
  file: TextFile;
  delimiter: string;
  /** Where no table was found, only the first rows. */
  rows: Row[];
  blocks: Block[];
}

export function scanPage(file: TextFile, map: ColumnMap, bases: Bases, warnings: Warnings): Page {
  const given = map.titlesOf(file);
  const head = { name: file.name, text: firstLines(file.text.slice(0, HEAD_CHARACTERS), 4 * HEAD_ROWS) };
  const trials = (isSheet(file) ? DELIMITERS : [...DELIMITERS, SPACES]).map((delimiter) => {
    const rows = soundRows(head, delimiter, HEAD_ROWS);
    const score = given ? 0 : Math.max(0, ...rows.map((_, i) => headerAt(rows, i, map)?.header.score ?? 0));
    // Titles have spaces and numbers in them too, so spaces must do clearly better.
    const numbers = rows.flatMap(({ cells }) => cells).filter(isNumeric).length * (delimiter === SPACES ? 0.6 : 1);
    return { delimiter, rows, score, numbers };
  });
  const [best] = trials.sort(
    (a, b) => Math.sign(b.score) - Math.sign(a.score) || b.numbers - a.numbers || b.score - a.score,
  );
  const { delimiter } = best;
  if (!given && best.score === 0) return { file, delimiter, rows: best.rows, blocks: [] };
  const rows = soundRows(file, delimiter);
  const scanner = { file, map, bases, warnings };
  if (given) return { file, delimiter, rows, blocks: scanUnder(given, rows, scanner) };
  return { file, delimiter, rows, blocks: strips(rows, map).flatMap((strip) => scanDown(strip, [], scanner)) };
}

interface Scanner {
  file: TextFile;
  map: ColumnMap;
  bases: Bases;
  warnings: Warnings;
}

/** A row with a fault keeps its place, but not its cells. */
function soundRows(file: TextFile, delimiter: string, most?: number): Row[] {
  return rowsOf(file, delimiter, most).map((row) => (row.fault ? { ...row, cells: ["?"] } : row));
}

/** The header that starts at a row, and the number of rows that it takes. */
function headerAt(rows: Row[], at: number, map: ColumnMap): { header: Header; height: number } | undefined {
  const { cells } = rows[at];
  if (cells.some(isNumeric) || cells.filter(Boolean).length < 2) return undefined;
  const single = readHeader(cells, map);
  const lower = rows[at + 1]?.cells;
  const double = lower && (!single || lower.every(isSubtitle)) ? readHeader(lower, map, cells) : undefined;
  if (lower && double) {
    const alone = Math.max(single?.score ?? 0, readHeader(lower, map)?.score ?? 0);
    const keyIsFree = single?.columns.every(
      ({ role, position }) => !KEYS.includes(role) || FILLER.test(lower[position] ?? ""),
    );
    if (double.score > alone || (keyIsFree && double.score === alone)) return { header: double, height: 2 };
  }
  return single && { header: single, height: 1 };
}

const KEYS = ["from", "to", "bus", "branch", "id"];

function isSubtitle(cell: string): boolean {
  if (cell.length > 40) return false;
  const word = spell(cell);
  const isTitle = meaningOf(cell, "branches") ?? meaningOf(cell, "buses");
  return word === "" || /^[([]|^[ij]$|^mag/i.test(cell) || Boolean(unitNamed(word) ?? isTitle);
}

/** Parts tables that stand side by side, at the columns that are empty. Each strip keeps its cells in their places. */
function strips(rows: Row[], map: ColumnMap): Row[][] {
  const used: boolean[] = [];
  for (const { cells } of rows.filter((row) => row.cells.filter(Boolean).length > 1)) {
    for (const [position, cell] of cells.entries()) used[position] ||= cell !== "";
  }
  const starts = [...used.keys()].filter((position) => used[position] && !used[position - 1]).slice(0, 20);
  const cut = (some: Row[], start: number, end = Infinity): Row[] =>
    some
      .map((row) => ({ ...row, cells: row.cells.slice(0, end).map((cell, i) => (i < start ? "" : cell)) }))
      .filter(({ cells }) => cells.some(Boolean));
  const headed = starts.filter((start, i) => {
    const head = cut(rows.slice(0, HEAD_ROWS), start, starts[i + 1]);
    return head.some((_, at) => headerAt(head, at, map));
  });
  return headed.length < 2 ? [rows] : headed.map((start, i) => cut(rows, i === 0 ? 0 : start, headed[i + 1]));
}

/** The data starts at the first row with a number; if it has none, at the top. */
function scanUnder(titles: string[], rows: Row[], scanner: Scanner): Block[] {
  const header = readHeader(titles, scanner.map);
  if (!header) return [];
  const isData = ({ cells }: Row): boolean => cells.some(isNumeric) && !scanner.bases.take(cells);
  const start = Math.max(rows.findIndex(isData), 0);
  return scanDown(rows.slice(start), [{ header, headerRow: undefined, caption: "", rows: [] }], scanner);
}

/** Reads tables that stand one under the other. */
function scanDown(rows: Row[], blocks: Block[], { file, map, bases, warnings }: Scanner): Block[] {
  let caption = "";
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const block = blocks.at(-1);
    if (block && row.fault) throw unreadable(file, row.fault, row.line);
    const filled = row.cells.filter(Boolean);
    const found = headerAt(rows, at, map);
    const standsApart = caption !== "" || row.line > (rows[at - 1]?.line ?? 0) + 1;
    if (found && (!block || startsTable(found.header, block, standsApart))) {
      at += found.height - 1;
      // A long export repeats its header on every page.
      const isRepeated = block && caption === "" && String(block.header.titles) === String(found.header.titles);
      if (!isRepeated) blocks.push({ header: found.header, headerRow: rows[at], caption, rows: [] });
      caption = "";
    } else if (filled.every((cell) => FILLER.test(cell)) || (!isNumeric(filled[0]) && bases.take(filled))) {
      // A rule, or a base.
    } else if (!block) {
      if (filled.length === 1) caption = filled[0];
      else if (filled.every(isNumeric))
        warnings.addItem(located(file, "Rows above the header are left out"), `line ${row.line}`);
    } else if (filled.length === 1 && !isNumeric(filled[0])) {
      caption = filled[0];
      const isCaption = namesTies(caption) || (at + 1 < rows.length && headerAt(rows, at + 1, map));
      if (!isCaption) leaveOutRemark(file, row, warnings);
    } else if (isRemark(row.cells, true) || filled[0].startsWith("%")) {
      leaveOutRemark(file, row, warnings);
    } else {
      // "Tie lines" may head the last rows of a table.
      if (namesTies(caption) || (caption !== "" && namesTies(block.caption)))
        blocks.push({ ...block, caption, rows: [] });
      blocks.at(-1)?.rows.push(row);
      caption = "";
    }
  }
  return blocks;
}

export function namesTies(caption: string): boolean {
  return /^\W*(the )?(normally open )?tie[\s_-]*(s|lines?|switch(es)?|branch(es)?)?( ?data)?\W*(normally open\W*)?$/i.test(
    caption.slice(0, 80),
  );
}

/** Under a table, a row such as "Bus 1, Bus 2, closed" is data, though it could be a header. */
function startsTable({ columns, titles }: Header, above: Block, standsApart: boolean): boolean {
  if (hasAny(columns, "r", "x", "p", "q", "s", "kv", "pg", "maxMw")) return true;
  if (String(titles) === String(above.header.titles)) return true;
  return standsApart && columns.every(({ word }) => !/\d|^.$/.test(word));
}
