import { append } from "../../core/groups.ts";
import { type Changes, type Edit, unwritable } from "../grid/draft.ts";
import type { Row } from "../tables/rows.ts";
import { SPACES } from "../tables/rows.ts";
import type { Place } from "./grid/links.ts";
import type { Outline } from "./grid/outline.ts";
import type { Page } from "./scan/blocks.ts";
import type { Role } from "./scan/titles.ts";

/** Words for a state and for its opposite. */
const OPPOSITES = ["0 1", "0.0 1.0", "false true", "no yes", "n y", "open closed", "off on", "inactive active"].map(
  (pair) => pair.split(" "),
);

export interface CellEdit {
  row: Row;
  position: number;
  text: string;
}

/** Writes the states into the tables' own columns and words. A table with no such column gets one, named status. */
export function editTables({ links, places }: Outline, { open, lost }: Changes): Edit[] {
  const wanted = new Map<Row, boolean>();
  const rows = [...links, ...places.values()];
  const changed: Place[] = [];
  const set = (place: Place | undefined, isOpen: boolean): void => {
    if (place) changed.push(place);
    if (place) wanted.set(place.row, isOpen);
  };
  for (const [id, isOpen] of open) set(places.get(id), isOpen);
  const byId = new Map(links.map((link) => [link.branch.id, link]));
  for (const id of lost) {
    const link = byId.get(id);
    if (!link)
      throw unwritable(links[0].table.file, `Tables cannot show that ${id} is lost. Use writePlanCsv (--csv).`);
    set(places.get(link.branch.switches?.[0].id ?? "") ?? link, true);
  }

  // Tables that share a header, as lines and the ties under them do, get a new column together.
  const headers = new Set(changed.map(({ table }) => table.block.header));
  const tables = new Map(
    rows.filter(({ table }) => headers.has(table.block.header)).map((place) => [place.table, place]),
  );
  const byPage = new Map<Page, CellEdit[]>();
  for (const [table, place] of tables) {
    const isOpen = (row: Row): boolean => wanted.get(row) ?? place.states.isOpen(row);
    for (const edit of cellEdits(place, isOpen)) append(byPage, table.page, edit);
  }
  return [...byPage].flatMap(([page, edits]) => textEdits(page, edits));
}

function cellEdits(place: Place, isOpen: (row: Row) => boolean): CellEdit[] {
  const { table, states } = place;
  const byTieColumn =
    table.has("tie") && table.kind !== "ties" && !table.rows.some((row) => states.typeOf(row) === "tie");
  const roles: Role[] = states.columns.length === 0 && byTieColumn ? ["tie"] : states.columns;
  if (roles.length === 0) return newColumn(place, isOpen);
  return roles.flatMap((role) => {
    const position = table.column(role)?.position ?? 0;
    const words = [false, true].map((open) => wordFor(place, role, open));
    const stale = table.rows.filter((row) => (states.saysOpen(row, role) ?? false) !== isOpen(row));
    // In a table of ties, a blank cell is open.
    const blank = table.kind === "ties" ? table.rows.filter((row) => table.isBlank(row, role) && !isOpen(row)) : [];
    return [...stale, ...blank].map((row) => ({ row, position, text: words[Number(isOpen(row))] }));
  });
}

function newColumn({ table }: Place, isOpen: (row: Row) => boolean): CellEdit[] {
  const { header, headerRow } = table.block;
  const position = header.titles.findLastIndex(Boolean) + 1;
  if (
    !headerRow ||
    table.page.blocks.some(
      (block) => block.header !== header && block.header.titles[position + 1] && !block.header.titles[0],
    )
  ) {
    throw unwritable(table.file, 'Add a column "status", with 1 for closed and 0 for open.');
  }
  const cells = table.rows.map((row) => ({ row, position, text: isOpen(row) ? "0" : "1" }));
  return [{ row: headerRow, position, text: "status" }, ...cells];
}

/** The word that the column already has for a state, or else the opposite of the one that it has for the other. */
function wordFor({ table, states }: Place, role: Role, open: boolean): string {
  const example = (state: boolean): string | undefined => {
    const row = table.rows.find((each) => states.saysOpen(each, role) === state && !states.isOutOfService(each));
    return row && table.text(row, role);
  };
  const [own, other = ""] = [example(open), example(!open)];
  if (own) return own;
  if (/^n\W?c\W?$/i.test(other)) return "NO";
  const opposite = OPPOSITES.find((pair) => pair.includes(other.toLowerCase()))?.find(
    (word) => word !== other.toLowerCase(),
  );
  if (opposite) return opposite;
  if (role === "switch") return open ? "open" : "closed";
  return open === (role === "open" || role === "tie") ? "1" : "0";
}

export function textEdits({ file, delimiter }: Pick<Page, "file" | "delimiter">, edits: CellEdit[]): Edit[] {
  const { text } = file;
  const lineStarts = [0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lineStarts.push(at + 1);
  // A cell with what leads up to it. Its words, without spaces and quotes, are in one of the two groups.
  const cell =
    delimiter === SPACES
      ? /(?:(?<![^\n]) *[%#])?[^\S\n]*([^\s;]+)/dy
      : RegExp(` *(?:"((?:[^"]|"")*)"|((?:[^${delimiter}\\n]*[^${delimiter}\\n ])?)) *`, "dy");
  return edits.map(({ row, position, text: word }) => {
    let at = lineStarts[row.line - 1];
    for (let passed = 0; ; passed++) {
      cell.lastIndex = at;
      const spans = cell.exec(text)?.indices;
      const words = spans?.[1] ?? spans?.[2];
      if (!words) return { file, start: at, end: at, text: ` ${word}` };
      const [start, end] = words;
      if (passed === position) return { file, start, end, text: word };
      at = cell.lastIndex;
      if (delimiter === SPACES) continue;
      if (text[at] !== delimiter) return { file, start: at, end: at, text: delimiter.repeat(position - passed) + word };
      at++;
    }
  });
}
