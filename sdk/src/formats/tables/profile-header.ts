import type { Network, Node } from "../../core/types.ts";
import { located, quote, type TextFile, unreadable, type Warnings } from "../messages.ts";
import { plainWord } from "./columns.ts";
import { findHeader, type Row } from "./rows.ts";

const TIME_TITLE =
  /^(time|timestamp|timestep|date|datetime|step|hour|day|month|year|period|interval|t|index|name|scenario|snapshot)(utc|h)?$/;

const REMARK_TITLE = /^(remark|note|comment|description)s?$/;

export interface NodeColumn {
  position: number;
  node: Node;
}

export interface ProfileHeader {
  row: Row;
  delimiter: string;
  /** The columns whose cells name a step. */
  times: number[];
  nodes: NodeColumn[];
}

export function findProfileHeader(file: TextFile, network: Network, warnings: Warnings): ProfileHeader {
  const findNode = nodeFinder(network);
  const found = findHeader(file, (cells) => cells.filter(findNode).length);
  if (!found) {
    const example = quote(network.nodes.find(({ type }) => type === "sink")?.id ?? "bus 1");
    throw unreadable(file, `No header was found that names nodes of the network by their id, such as ${example}.`);
  }
  const { header: row, delimiter } = found;
  const header: ProfileHeader = { row, delimiter, times: [], nodes: [] };
  const seen = new Set<Node>();
  for (const [position, title] of row.cells.entries()) {
    const node = findNode(title);
    if (node) {
      if (seen.has(node)) throw unreadable(file, `There are two columns for ${quote(node.id)}.`, row.line);
      seen.add(node);
      header.nodes.push({ position, node });
    } else if (TIME_TITLE.test(plainWord(title))) {
      header.times.push(position);
    } else if (position === 0 && !looksLikeId(title, network)) {
      header.times.push(position);
      if (title)
        warnings.add(located(file, `The first column, ${quote(title)}, names no node, so it is read as the time.`));
    } else if (REMARK_TITLE.test(plainWord(title))) {
      warnings.addItem(located(file, "Columns of remarks are left out"), quote(title));
    } else if (title !== "") {
      const message = `The column ${quote(title)} names no node of the network. Use a node's id, or a label that only one node has.`;
      throw unreadable(file, message, row.line);
    }
  }
  return header;
}

/** The first column may have any title, but "bus 99" beside "bus 1" is a wrong id, and no time. */
function looksLikeId(title: string, { nodes }: Network): boolean {
  const shape = (text: string): string => plainWord(text).replace(/\d+/g, "0");
  const wanted = shape(title);
  return /\d/.test(title) && nodes.some(({ id }) => shape(id) === wanted);
}

/** Finds a node by its id; failing that, by its id or label in any letter case, if only one node fits. */
function nodeFinder({ nodes }: Network): (title: string) => Node | undefined {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const loosely = (text: string): string =>
    text
      .normalize()
      .toLowerCase()
      .replace(/[\s_]+/g, " ")
      .trim();
  const index = (keyOf: (node: Node) => string | undefined): Map<string, Node | undefined> => {
    const unique = new Map<string, Node | undefined>();
    for (const node of nodes) {
      const key = loosely(String(keyOf(node) ?? ""));
      if (key !== "") unique.set(key, unique.has(key) ? undefined : node);
    }
    return unique;
  };
  const [byLooseId, byLabel] = [index(({ id }) => id), index(({ label }) => label)];
  // Labels that are numbers would make a row of values look like the header.
  return (title) =>
    byId.get(title) ??
    byLooseId.get(loosely(title)) ??
    (/\p{L}/u.test(title) ? byLabel.get(loosely(title)) : undefined);
}
