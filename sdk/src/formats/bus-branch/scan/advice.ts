import type { GridbalanceError } from "../../../core/error.ts";
import { listSome, needsOption, quote, shortNames, unreadable } from "../../messages.ts";
import type { Page } from "./blocks.ts";
import { WITH_COLUMNS } from "./column-map.ts";
import { isNumeric } from "./header.ts";
import { meaningOf } from "./titles.ts";

const NEEDS =
  "A table of branches needs the columns from and to, and a table of loads needs bus and p, the total of all phases.";

/** Explains a file in which no header was found, with an example that is made from its own columns. */
export function noHeader({ file, rows }: Page): GridbalanceError {
  const first = rows.findIndex(({ cells }) => cells.filter(isNumeric).length > 1);
  const above = rows.slice(0, first < 0 ? 1 : first).map(({ cells }) => cells);
  const count = (cells: string[]): number => cells.filter(Boolean).length;
  const titles = above.reduce((most, cells) => (count(cells) > count(most) ? cells : most), []);
  if (first < 0 && (rows.length < 3 || count(titles) < 2 || rows[1].cells.length !== rows[0].cells.length)) {
    const start = quote(/[^\n]*/.exec(file.text.trimStart())?.[0]);
    const what = "it is not JSON or a MATPOWER case, and no header of a table was found";
    return unreadable(
      file,
      `This is not a network in a known format: ${what}. ${NEEDS} The file starts with ${start}.`,
    );
  }
  const likely = likelyTitles(rows[first < 0 ? 1 : first].cells, titles);
  const [name] = shortNames(file);
  const inOrder = `${WITH_COLUMNS} ${quote(`${name && `${name}=`}${likely}`)}`;
  if (count(titles) < 2) {
    const message = `This table has no header. ${NEEDS} Name its columns in order ${inOrder}. Write ignore for one to leave out.`;
    return needsOption("columns", file, message);
  }
  const isKnown = (title: string): boolean => Boolean(meaningOf(title, "branches") ?? meaningOf(title, "buses"));
  const pairs = likely.flatMap((known, i) => (titles[i] && !isKnown(titles[i]) ? [`${titles[i]}=${known}`] : []));
  const found = listSome(titles.filter(Boolean).map(quote), 12);
  const cure =
    pairs.length > 0
      ? `Say which is which ${WITH_COLUMNS} ${quote(pairs.slice(0, 3).join())}`
      : `Add what is missing, or name all columns in order ${inOrder}`;
  return needsOption("columns", file, `The titles of this table are not enough: ${found}. ${NEEDS} ${cure}.`);
}

/** The usual order of the columns. Three whole numbers at the start of a branch's row are its number and its ends. */
function likelyTitles(cells: string[], titles: string[]): string[] {
  const isOfLoads =
    cells.filter(Boolean).length < 4 || titles.some((title) => meaningOf(title, "buses")?.role === "bus");
  if (isOfLoads) return ["bus", "p", "q"];
  const isNumbered = cells.length > 4 && cells.slice(0, 3).every((cell) => /^\d+$/.test(cell));
  return [...(isNumbered ? ["id"] : []), "from", "to", "r", "x"];
}
