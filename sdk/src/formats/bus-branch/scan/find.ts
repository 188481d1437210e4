import { checkNodeCount } from "../../limits.ts";
import {
  isSheet,
  located,
  optionName,
  quote,
  shortNames,
  type TextFile,
  unreadable,
  type Warnings,
} from "../../messages.ts";
import { checkEnd, checkWidth, leaveOutSheet } from "../../tables/checks.ts";
import { withNumbers } from "../../tables/numbers.ts";
import { SPACES } from "../../tables/rows.ts";
import type { ReadOptions } from "../../types.ts";
import { noHeader } from "./advice.ts";
import { Bases } from "./bases.ts";
import { type Block, namesTies, type Page, scanPage } from "./blocks.ts";
import { ColumnMap } from "./column-map.ts";
import { hasAny, isNumeric, readHeader } from "./header.ts";
import { GridTable, type Kind, namesLoad } from "./table.ts";
import { meaningOf } from "./titles.ts";

export interface Findings {
  tables: GridTable[];
  bases: Bases;
}

/** Finds every table of a grid in some files and sheets. */
export function findGridTables(files: TextFile[], options: ReadOptions, warnings: Warnings): Findings {
  const map = new ColumnMap(options.columns);
  const bases = new Bases();
  const pages = files.map((file) => scanPage(file, map, bases, warnings));
  map.checkAllUsed();
  const tables = withNumbers(options, (readerOf) =>
    pages.flatMap((page) => {
      // With spaces between the cells, as with commas, nothing speaks for a decimal comma.
      const numbers = readerOf(page.delimiter === SPACES ? "," : page.delimiter);
      const blocks = page.blocks.filter((block) => block.rows.length > 0 && !holdsResults(page, block, warnings));
      for (const block of blocks) checkBlock(page, block, warnings);
      const parts = blocks.flatMap((block) => withLoadsApart(block, map));
      return parts.map((block) => new GridTable(page, block, kindOf(page, block), numbers));
    }),
  );
  checkHeadless(pages, tables, bases, warnings);
  return { tables, bases };
}

/** The words of a table's caption, or else of its sheet's or file's name. */
function nameWords({ file }: Page, { caption }: Block): string[] {
  const words = (text: string): string =>
    ` ${text
      .slice(0, 200)
      .replace(/(?<=[a-z])(?=[A-Z])|[^a-zA-Z]+/g, " ")
      .toLowerCase()
      .trim()} `;
  // "Load data" names a table. "Source: Baran and Wu" and "Feeder with PV" do not.
  const named = words(caption).replace(/ (table|data|list|of|the|[a-z]|[ivx]+)(?= )/g, "");
  const isName = named.trim().split(" ").length <= 2 && !/[a-z]{3}: *\S/i.test(caption.replace(/^table/i, ""));
  return [isName || namesTies(caption) ? named : "", words(shortNames(file)[1])];
}

function holdsResults(page: Page, block: Block, warnings: Warnings): boolean {
  const isLeftOut = isSheet(page.file) && / (res|results?|outputs?) /.test(nameWords(page, block)[1]);
  if (isLeftOut) warnings.add(located(page.file, "This sheet is named as one of results, and is left out."));
  return isLeftOut;
}

const KINDS_BY_NAME: [Kind, RegExp][] = [
  ["buses", / (load|demand)(s|data)? /],
  ["shunts", / (caps?|capacitors?|shunts?) /],
  ["sources", / (sources?|substations?|slacks?|ext grids?|infeeds?) /],
  ["generators", / (s?gen|generator|generation|dg|der|pv|solar|wind)(s|data)? /],
  ["buses", / (bus|buses|nodes?)(data)? /],
];

/** The same titles may head loads or generators, and lines or ties. Only a table's name tells those apart. */
function kindOf(page: Page, block: Block): Kind {
  const { shape, columns } = block.header;
  const names = nameWords(page, block);
  const isNamed = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (shape === "switches") return "switches";
  if (shape === "branches") {
    if (names.some((name) => namesTies(name.replace(/^ (ieee|case)?( ?bus)?/, "")))) return "ties";
    if (isNamed(/^ (transformers?|trafos?)( data)? $/)) return "transformers";
    return isNamed(/ switch(es)? /) && !hasAny(columns, "r", "x") ? "switches" : "branches";
  }
  const loads = columns.filter(({ role }) => role === "p" || role === "q" || role === "s");
  if (loads.some(namesLoad)) return "buses";
  const named = names.map((name) => KINDS_BY_NAME.find(([, pattern]) => pattern.test(name))?.[0]).find(Boolean);
  if (named && (named !== "sources" || loads.length === 0)) return named;
  return loads.length === 0 && hasAny(columns, "pg", "maxMw") && !hasAny(columns, "type") ? "generators" : "buses";
}

/** Loads in a table of branches stand at the receiving end, unless they have a column of buses of their own. */
function withLoadsApart(block: Block, map: ColumnMap): Block[] {
  const { shape, columns, titles } = block.header;
  if (shape !== "branches" || !hasAny(columns, "bus") || !hasAny(columns, "p", "s")) return [block];
  const own = columns.filter(({ role }) => ["bus", "p", "q", "s", "powerFactor"].includes(role));
  const header = readHeader(
    titles.map((title, i) => (own.some(({ position }) => position === i) ? title : "")),
    map,
  );
  const rest = { ...block.header, columns: columns.filter((column) => !own.includes(column)) };
  return header
    ? [
        { ...block, header: rest },
        { ...block, header, caption: "loads" },
      ]
    : [block];
}

/** Refuses rows that have lost their place, and names the columns that are left out. */
function checkBlock(
  { file, delimiter, rows: all, blocks }: Page,
  { header, headerRow, rows }: Block,
  warnings: Warnings,
): void {
  checkNodeCount(rows.length);
  const titles = { cells: header.titles, line: headerRow?.line ?? 0 };
  const isHeaded = headerRow && !isSheet(file) && blocks.length === 1;
  const known = new Set(header.columns.map(({ position }) => position));
  const unknown = new Set<number>();
  for (const row of rows) {
    if (isHeaded) checkWidth(file, row, titles, delimiter);
    for (const [position, cell] of row.cells.entries()) {
      if (!known.has(position) && !/^(0([.,]0*)?|-)?$/.test(cell)) unknown.add(position);
    }
  }
  // Programs number their rows in a first column with no title, or next to none.
  if (/^[#kn]?$/i.test(header.titles[0])) unknown.delete(0);
  const heading = `Columns that are not known are left out. To read one, give it a known title with ${optionName("columns")}`;
  for (const position of unknown) {
    const title = header.titles[position];
    warnings.addItem(located(file, heading), title ? quote(title) : `column ${position + 1}`);
  }
  checkEnd(file, rows, all.at(-1)?.line, rows[rows.length - 1].cells.length + 1);
}

/** A workbook may have sheets of notes, unless a table is missing. A file was given to be read. */
function checkHeadless(pages: Page[], tables: GridTable[], bases: Bases, warnings: Warnings): void {
  const isWhole = tables.some((table) => table.has("from")) && tables.some((table) => table.has("p", "s"));
  for (const { file, blocks } of isWhole ? [] : pages) {
    const empty = blocks.find(({ rows }) => rows.length === 0);
    if (empty) throw unreadable(file, "This table has a header but no rows.", empty.headerRow?.line);
  }
  const headless = pages.filter(({ blocks }) => blocks.length === 0);
  const size = ({ rows }: Page): number => rows.flatMap(({ cells }) => cells).filter(isNumeric).length;
  for (const page of headless.sort((a, b) => size(b) - size(a))) {
    const statesBases = bases.takeList(page.rows);
    if (statesBases && page.rows.every(({ cells }) => !isNumeric(cells[0]) || page.rows.length < 3)) continue;
    // A list of the buses' names says nothing that the branches do not.
    const namesOnly = page.rows.every(({ cells }) => cells.length === 1);
    if (isWhole && namesOnly && meaningOf(page.rows[0]?.cells[0] ?? "", "buses")?.role === "bus") continue;
    const isMissed = !isWhole && (size(page) > 3 || tables.length === 0);
    if (isMissed || !isSheet(page.file)) throw noHeader(page);
    leaveOutSheet(page.file, warnings);
  }
}
