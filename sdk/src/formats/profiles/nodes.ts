import type { Network, Node } from "../../core/network/types.ts";

export interface NodeFinder {
  /** By its id; failing that, by its id or label in any letter case, if only one node fits. A unit may follow. */
  byName(title: string): Node | undefined;
  /** The same, or by the bare number of a bus. */
  byNameOrNumber(title: string): Node | undefined;
}

/** Parts "bus 2 (MW)" or "bus_2_kw" into a name and a unit. */
export function splitUnit(title: string): { name: string; unit: string } {
  const match =
    title.length > 200 ? null : (/^(.+)[([](.*)[)\]]$/s.exec(title) ?? /^(.+)[\s_/]([km]?(?:w|va))$/is.exec(title));
  return { name: match?.[1].trim() ?? title, unit: match?.[2].trim() ?? "" };
}

export function loosely(text: string): string {
  return text
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+/g, " ")
    .trim();
}

export function nodeFinder({ nodes }: Network): NodeFinder {
  const byId = new Map(nodes.map((node) => [node.id, node]));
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
  const find = (name: string): Node | undefined =>
    byId.get(name) ?? byLooseId.get(loosely(name)) ?? (/\p{L}/u.test(name) ? byLabel.get(loosely(name)) : undefined);
  const byName = (title: string): Node | undefined => find(title) ?? find(splitUnit(title).name);
  const byNumber = (name: string): Node | undefined => byId.get(name.replace(/^(?:bus)?(\d+)$/i, "bus $1"));
  return { byName, byNameOrNumber: (title) => byName(title) ?? byNumber(splitUnit(title).name) };
}
