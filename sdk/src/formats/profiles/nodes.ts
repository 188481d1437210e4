import type { Network, Node } from "../../core/network/types.ts";

export type Field = "capacity" | "demand";

export interface NodeFinder {
  /** By its id; failing that, by its id or label in any letter case, if only one node fits. A unit may follow. */
  byName(title: string): Node | undefined;
  /** The same, or by the bare number of a bus. */
  byNameOrNumber(title: string): Node | undefined;
  /** What a title such as "house 1 demand" says beyond its node's name. */
  fieldIn(title: string): Field | undefined;
}

/** Parts "bus 2 (MW)" or "bus_2_kw" into a name and a unit. */
export function splitUnit(title: string): { name: string; unit: string } {
  const match =
    title.length > 200 ? null : (/^(.+)[([](.*)[)\]]$/s.exec(title) ?? /^(.+)[\s_/]([km]?(?:w|va))$/is.exec(title));
  return { name: match?.[1].trim() ?? title, unit: match?.[2].trim() ?? "" };
}

/** Parts "house 1 demand (kW)" or "demand of house 1" into a name and a field. */
function splitField(title: string): { name: string; field: Field } | undefined {
  const text = title.length > 200 ? "" : splitUnit(title).name;
  const match =
    /^(?<name>.+)[\s_.](?<field>capacity|demand)$/is.exec(text) ??
    /^(?<field>capacity|demand) of (?<name>.+)$/is.exec(text);
  return match?.groups && { name: match.groups.name.trim(), field: match.groups.field.toLowerCase() as Field };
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
  const byPlainName = (title: string): Node | undefined => find(title) ?? find(splitUnit(title).name);
  const byName = (title: string): Node | undefined => byPlainName(title) ?? find(splitField(title)?.name ?? "");
  const byNumber = (name: string): Node | undefined => byId.get(name.replace(/^(?:bus)?(\d+)$/i, "bus $1"));
  return {
    byName,
    byNameOrNumber: (title) => byName(title) ?? byNumber(splitUnit(title).name),
    fieldIn: (title) => (byPlainName(title) ? undefined : splitField(title)?.field),
  };
}
