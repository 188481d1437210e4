import { invalidOption, optionName, quote, shortNames } from "../../messages.ts";
import { spell, unitNamed } from "../../tables/units.ts";
import type { TableOptions } from "../../types.ts";
import { meaningOf, withoutBrackets } from "./titles.ts";

/** Leads up to an example in a message. */
export const WITH_COLUMNS = `with ${optionName("columns")}, as in`;

/** The option `columns`: other titles for some columns, or all the titles of a file. */
export class ColumnMap {
  readonly #titles = new Map<string, string>();
  readonly #lists = new Map<string, string[]>();
  /** The keys that have matched nothing so far, as the user wrote them. */
  readonly #unused = new Map<string, string>();

  constructor(columns: TableOptions["columns"]) {
    for (const [key, value] of typeof columns === "string" ? parse(columns) : Object.entries(columns ?? {})) {
      const titles = [value].flat().map((title) => (spell(title) === "" ? "ignore" : title));
      titles.forEach(checkKnown);
      if (titles.length > 1) this.#lists.set(keyOf(key), titles);
      else this.#titles.set(keyOf(key), titles[0]);
      this.#unused.set(keyOf(key), key);
    }
  }

  /** The title to read in place of this one. It keeps the unit of the old one, unless it has its own. */
  rename(title: string): string {
    if (this.#titles.size === 0 || title.length > 200) return title;
    const key = [title, withoutBrackets(title)].map(keyOf).find((candidate) => this.#titles.has(candidate));
    const renamed = key === undefined ? undefined : this.#titles.get(key);
    if (key === undefined || renamed === undefined) return title;
    this.#unused.delete(key);
    if ((meaningOf(renamed, "branches") ?? meaningOf(renamed, "buses"))?.unit) return renamed;
    const ending = /[\s_]([^\s_]+)$/.exec(title)?.[1] ?? "";
    const unit = /[([].*[)\]]/s.exec(title)?.[0] ?? (unitNamed(spell(ending)) ? `(${ending})` : "");
    return `${renamed} ${unit}`;
  }

  /** The titles that were given for all the columns of a file or sheet. A list with no key is for any. */
  titlesOf(file: { name: string }): string[] | undefined {
    const key = [file.name, ...shortNames(file), ""].map(keyOf).find((name) => this.#lists.has(name));
    if (key === undefined) return undefined;
    this.#unused.delete(key);
    return this.#lists.get(key);
  }

  checkAllUsed(): void {
    for (const key of this.#unused.values())
      throw invalidOption("columns", `names ${quote(key)}, which is no title, file or sheet here.`);
  }
}

function keyOf(text: string): string {
  return spell(text) || text.trim();
}

/** In `a=from,b=to,lines.csv=from,to,r`, an item without "=" goes on with the list before it. */
function parse(text: string): [string, string[]][] {
  const entries: [string, string[]][] = [];
  for (const item of text.replace(/[,;\s]+$/, "").split(/[,;\n]/)) {
    const sign = item.lastIndexOf("=");
    if (sign >= 0 || entries.length === 0) entries.push([item.slice(0, Math.max(sign, 0)), []]);
    entries.at(-1)?.[1].push(item.slice(sign + 1).trim());
  }
  return entries;
}

function checkKnown(title: string): void {
  if ((["branches", "buses", "switches"] as const).some((shape) => meaningOf(title, shape))) return;
  throw invalidOption(
    "columns",
    `has ${quote(title)}, which is no known title. Your own title comes first, as in "Von=from". Known are from, to, r, x, status, tie, rating, length, bus, type, p, q, kv, id and ignore, among others. A unit may follow, as in "p kW".`,
  );
}
