import { lookalike } from "../../core/spelling.ts";
import { located, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import type { Row } from "../tables/rows.ts";
import { findHeader } from "../tables/rows.ts";
import { type Meaning, plainWord, vocabulary } from "../tables/words.ts";

const CAPACITY = "capacity rating limit cap maxpower ratedpower pmax maxp max maximum ratea snom thermallimit";
const STATE = { open: "open normallyopen isopen tie", closed: "closed isclosed", state: "state status brstatus" };
const SERVICE = { outOfService: "outofservice", inService: "inservice" };

const NODE_COLUMNS = vocabulary({
  id: "id nodeid busid identifier node bus key",
  name: "name nodename busname",
  label: "label description",
  type: "type nodetype kind role category",
  capacity: CAPACITY,
  demand: "demand load consumption peakdemand peakload pd",
  value: "value power p",
  ...STATE,
  ...SERVICE,
  x: "x lon lng long longitude easting",
  y: "y lat latitude northing",
});

const EDGE_COLUMNS = vocabulary({
  from: "from fromid fromnode frombus fbus source src start node1 nodea bus1 parent u a sendingbus sendingnode sendingend sending",
  to: "to toid tonode tobus tbus target dst dest destination end node2 nodeb bus2 child v b receivingbus receivingnode receivingend receiving",
  id: "id edgeid lineid name",
  type: "type edgetype kind",
  switchable: "switchable switch hasswitch",
  capacity: CAPACITY,
  ...STATE,
  ...SERVICE,
});

export type Column = Meaning<typeof NODE_COLUMNS | typeof EDGE_COLUMNS>;

/** Parts a title such as "Demand (kW)", "p_mw" or "demandKW" into its word and its unit. */
function parseTitle(title: string): { word: string; unit: string } {
  const match =
    title.length > 80
      ? null
      : (/^(.+)[([](.*)[)\]]$/s.exec(title) ??
        /^(.+?)(?:\sin)?[\s_/-]([kmg]?(?:wp?|va))$/is.exec(title) ??
        /^(.+?)([km](?:w|va))$/is.exec(title));
  return { word: plainWord(match?.[1] ?? title), unit: match?.[2].trim() ?? "" };
}

export type Kind = "nodes" | "edges";

/** Which table a row is the header of, if any. */
export function headerKind(cells: string[]): Kind | undefined {
  const words = cells.map((cell) => parseTitle(cell).word);
  const has = (columns: Map<string, [Column, number]>, meaning: Column): boolean =>
    words.some((word) => columns.get(word)?.[0] === meaning);
  if (has(EDGE_COLUMNS, "from") && has(EDGE_COLUMNS, "to")) return "edges";
  const hasId = (["id", "name", "label"] as const).some((meaning) => has(NODE_COLUMNS, meaning));
  return hasId && has(NODE_COLUMNS, "type") ? "nodes" : undefined;
}

export interface Titled {
  position: number;
  title: string;
  word: string;
  /** What follows the word in the title, such as "kW". */
  unit: string;
}

/** The first header in a file, of a table of the `wanted` kind or of either. */
export function findTable(file: TextFile, wanted?: Kind): ReturnType<typeof findHeader> {
  const fits = (kind: string | undefined): boolean => kind !== undefined && kind === (wanted ?? kind);
  return findHeader(file, ({ cells }) => (fits(headerKind(cells)) ? cells.length : 0));
}

export function readColumns(file: TextFile, header: Row, kind: Kind, warnings: Warnings): Map<Column, Titled> {
  const known: Map<string, [Column, number]> = kind === "nodes" ? NODE_COLUMNS : EDGE_COLUMNS;
  const titles = header.cells.map((title, position) => ({ title, position, ...parseTitle(title) }));
  const chosen = new Map<Column, Titled>();
  for (const column of titles) {
    const [meaning, rank] = known.get(column.word) ?? [];
    if (meaning === undefined || rank === undefined) continue;
    const rival = chosen.get(meaning);
    if (rival && (rival.word === column.word || isPower(meaning))) {
      const message = `The columns ${quote(rival.title)} and ${quote(column.title)} both give the ${meaning}. Remove or rename one.`;
      throw unreadable(file, message, header.line);
    }
    if (!rival || rank < (known.get(rival.word)?.[1] ?? 0)) chosen.set(meaning, column);
  }

  const used = new Set(chosen.values());
  const missing = (["capacity", "demand", "open"] as const).filter(
    (meaning) => known.has(meaning) && !chosen.has(meaning),
  );
  for (const { title, word } of titles.filter((column) => column.title && !used.has(column))) {
    const near = lookalike(word, missing);
    if (near) throw unreadable(file, `The column ${quote(title)} is not known. Did you mean "${near}"?`, header.line);
    warnings.addItem(located(file, "Columns that are not known are left out"), quote(title));
  }
  return chosen;
}

export function isPower(column: Column): boolean {
  return column === "capacity" || column === "demand" || column === "value";
}
