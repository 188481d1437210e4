import { GridbalanceError } from "../core/error.ts";
import { quote as quoteText } from "../core/wording.ts";
import type { ReadOptions } from "./types.ts";

/** A decoded file. Input that was given without a name has an empty one. */
export interface TextFile {
  name: string;
  text: string;
}

/** A sheet of a workbook as text: a line to a row, and tabs between the cells. */
export interface Sheet extends TextFile {
  sheet: string;
  /** The name of its file. */
  book: string;
}

export function isSheet(file: { name: string }): file is Sheet {
  return "sheet" in file;
}

/** A sheet's own name, or a file's without its folder, with and without its ending. */
export function shortNames(file: { name: string }): [full: string, stem: string] {
  if (isSheet(file)) return [file.sheet, file.sheet];
  const name = file.name.split(/[/\\]/).at(-1) ?? "";
  return [name, name.replace(/\.\w+$/, "")];
}

/** Starts a message with its place, as in `nodes.csv, line 3: `. */
export function located(file: { name: string }, message: string, line?: number): string {
  if (line === undefined) return file.name ? `${file.name}: ${message}` : message;
  return `${file.name ? `${file.name}, line` : "Line"} ${line}: ${message}`;
}

export function unreadable(file: { name: string }, message: string, line?: number): GridbalanceError {
  return new GridbalanceError("unreadable-file", located(file, message, line));
}

/** An option as the SDK and the command spell it: `baseMva (--base-mva)`. */
export function optionName(option: keyof ReadOptions): string {
  return `${option} (--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;
}

/** A file that can be read once an option is set. The error's `path` names it, so that a page can ask for it. */
export function needsOption(
  option: keyof ReadOptions,
  file: { name: string },
  message: string,
  line?: number,
): GridbalanceError {
  return new GridbalanceError("unreadable-file", located(file, message, line), { path: option, option });
}

/** `complaint` follows the option's name. */
export function invalidOption(option: keyof ReadOptions, complaint: string, file = { name: "" }): GridbalanceError {
  const message = located(file, `The option ${optionName(option)} ${complaint}`);
  return new GridbalanceError("invalid-option", message, { path: option });
}

/** Shows any value from a file in a message. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value !== "string") return String(value);
  return quoteText(value);
}

/** Names the first few items and counts the rest. */
export function listSome(items: readonly string[], shown = 5): string {
  if (items.length <= shown + 1) return items.join(", ");
  return `${items.slice(0, shown).join(", ")} and ${items.length - shown} more`;
}

/** What is read from a file: a warning may concern only one of the two. */
export type Scope = "network" | "grid";

interface Group {
  items: string[];
  megawatts: number;
  scope: Scope | undefined;
}

/** Gathers items under their warning, so that a thousand alike make one line. */
export class Warnings {
  readonly #groups: Map<string, Group>;
  readonly #scope: Scope | undefined;

  constructor(groups = new Map<string, Group>(), scope?: Scope) {
    this.#groups = groups;
    this.#scope = scope;
  }

  /** A view that adds warnings for one scope alone, and lists none that are for the other. */
  for(scope: Scope): Warnings {
    return new Warnings(this.#groups, scope);
  }

  add(sentence: string): void {
    this.#group(sentence);
  }

  addItem(heading: string, item: string, megawatts = 0): void {
    const group = this.#group(heading);
    group.items.push(item);
    group.megawatts += megawatts;
  }

  list(): string[] {
    const shown = [...this.#groups].filter(([, { scope }]) => !scope || !this.#scope || scope === this.#scope);
    return shown.map(([heading, { items, megawatts }]) => {
      if (items.length === 0) return heading;
      const amount = megawatts === 0 ? "" : ` (${Number(megawatts.toPrecision(9))} MW in all)`;
      return `${heading}${amount}: ${listSome(items)}.`;
    });
  }

  #group(heading: string): Group {
    const group = this.#groups.get(heading) ?? { items: [], megawatts: 0, scope: this.#scope };
    this.#groups.set(heading, group);
    return group;
  }
}
