import { GridbalanceError } from "../core/error.ts";

/** A decoded file. Input that was given without a name has an empty one. */
export interface TextFile {
  name: string;
  text: string;
}

/** Starts a message with its place, as in `nodes.csv, line 3: `. */
export function located(file: { name: string }, message: string, line?: number): string {
  if (line === undefined) return file.name ? `${file.name}: ${message}` : message;
  return `${file.name ? `${file.name}, line` : "Line"} ${line}: ${message}`;
}

export function unreadable(file: { name: string }, message: string, line?: number): GridbalanceError {
  return new GridbalanceError("unreadable-file", located(file, message, line));
}

/** Quotes text from a file, shortened, and with its control characters escaped. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
}

/** Names the first few items and counts the rest. */
export function listSome(items: readonly string[], shown = 5): string {
  if (items.length <= shown + 1) return items.join(", ");
  return `${items.slice(0, shown).join(", ")} and ${items.length - shown} more`;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

/** The known word that `word` is a likely misspelling of. */
export function nearestWord(word: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = word.length < 6 ? 2 : 3;
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

/** Counts insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** Gathers items under their warning, so that a thousand alike make one line. */
export class Warnings {
  readonly #groups = new Map<string, { items: string[]; megawatts: number }>();

  add(sentence: string): void {
    this.#group(sentence);
  }

  addItem(heading: string, item: string, megawatts = 0): void {
    const group = this.#group(heading);
    group.items.push(item);
    group.megawatts += megawatts;
  }

  list(): string[] {
    return [...this.#groups].map(([heading, { items, megawatts }]) => {
      if (items.length === 0) return heading;
      const amount = megawatts === 0 ? "" : ` (${Number(megawatts.toPrecision(9))} MW in all)`;
      return `${heading}${amount}: ${listSome(items)}.`;
    });
  }

  #group(heading: string): { items: string[]; megawatts: number } {
    const group = this.#groups.get(heading) ?? { items: [], megawatts: 0 };
    this.#groups.set(heading, group);
    return group;
  }
}
