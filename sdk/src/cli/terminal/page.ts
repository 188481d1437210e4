import { grouped } from "gridbalance/report";
import type { Screen, Style } from "./screen.ts";
import { safe, shorten, widthOf, wrap } from "./text.ts";

/** A bar shows a fraction of its full length. */
export type Cell = string | { text: string; style?: Style | undefined } | { bar: number; style?: Style | undefined };

export interface Column {
  title?: string;
  right?: boolean;
  /** On a narrow screen it gives up width, down to this. */
  least?: number;
  /** If that is not enough it is left out, the highest number first. */
  spare?: number;
}

const BAR_WIDTH = 24;
const LONGEST_NAME = 60;
const GAP = "  ";

/** A report under way. All text passes through here, and is made safe for a terminal. */
export class Page {
  readonly lines: string[] = [];
  readonly #screen: Screen;
  readonly #showsAll: boolean;

  constructor(screen: Screen, showsAll: boolean) {
    this.#screen = screen;
    this.#showsAll = showsAll;
  }

  say(text: string, style?: Style, indent = 0): void {
    const lines = wrap(safe(text), this.#screen.isTerminal ? this.#screen.width : Infinity, indent);
    for (const line of lines) this.lines.push(this.#screen.paint(style, line));
  }

  /** One of a list of sentences. Its further lines hang, so that the next one stands out. */
  item(text: string, style?: Style): void {
    const first = this.lines.length;
    this.say(text, style, 4);
    this.lines[first] = this.lines[first].replace("    ", GAP);
  }

  gap(): void {
    if (this.lines.at(-1)) this.lines.push("");
  }

  heading(text: string): void {
    this.gap();
    this.say(text, "bold");
  }

  hint(text: string): void {
    this.gap();
    this.say(text, "cyan");
  }

  /** The first `most` items, or all of them with --all. Leaving out just one would save no line. */
  some<Item>(items: Item[], most: number): Item[] {
    return this.#showsAll || items.length <= most + 1 ? items : items.slice(0, most);
  }

  countRest(total: number, shown: number): void {
    if (total > shown) this.say(`and ${grouped(total - shown)} more (--all lists them)`, "dim", 2);
  }

  /** A heading over the first `most` items, and a count of the rest. An empty list adds nothing. */
  list<Item>(heading: string, items: Item[], most: number, show: (shown: Item[]) => void): void {
    if (items.length === 0) return;
    const shown = this.some(items, most);
    this.heading(heading);
    show(shown);
    this.countRest(items.length, shown.length);
  }

  /** The same, as a table. */
  rows<Item>(heading: string, items: Item[], most: number, columns: Column[], rowOf: (item: Item) => Cell[]): void {
    this.list(heading, items, most, (shown) => this.table(columns, shown.map(rowOf)));
  }

  /** The same, as sentences that warn. */
  faults(heading: string, sentences: string[], most: number): void {
    this.list(heading, sentences, most, (shown) => {
      for (const sentence of shown) this.item(sentence, "red");
    });
  }

  table(columns: Column[], body: Cell[][]): void {
    const titles = columns.some(({ title }) => title)
      ? [columns.map(({ title }): Cell => ({ text: title ?? "", style: "dim" }))]
      : [];
    const rows = [...titles, ...body].map((row) =>
      row.map((cell) =>
        typeof cell === "string" ? { text: safe(cell) } : "text" in cell ? { ...cell, text: safe(cell.text) } : cell,
      ),
    );
    const natural = columns.map((_, c) =>
      rows.reduce((widest, { [c]: cell }) => Math.max(widest, "bar" in cell ? BAR_WIDTH : widthOf(cell.text)), 0),
    );
    const widths = this.#screen.isTerminal
      ? narrowed(columns, natural, this.#screen.width)
      : natural.map((width) => Math.min(width, LONGEST_NAME));
    for (const row of rows) {
      const cells = row.flatMap((cell, c) => (widths[c] > 0 ? [this.#draw(cell, widths[c], columns[c])] : []));
      this.lines.push((GAP + cells.join(GAP)).trimEnd());
    }
  }

  #draw(cell: Exclude<Cell, string>, width: number, { right }: Column): string {
    const { paint, isTerminal } = this.#screen;
    if ("bar" in cell) {
      const filled = Math.round(Math.min(cell.bar, 1) * width);
      return paint(cell.style, "█".repeat(filled)) + paint("dim", "░".repeat(width - filled));
    }
    const text = isTerminal ? shorten(cell.text, width) : cell.text;
    const padding = " ".repeat(Math.max(width - widthOf(text), 0));
    return right ? padding + paint(cell.style, text) : paint(cell.style, text) + padding;
  }
}

/** The columns' widths on a screen; 0 for one that is left out. */
function narrowed(columns: Column[], natural: number[], screenWidth: number): number[] {
  const widths = natural.map((width) => Math.min(width, screenWidth));
  const total = (each: number[]): number => each.reduce((sum, width) => sum + (width > 0 ? width + GAP.length : 0), 0);
  const least = (): number[] => widths.map((width, c) => Math.min(width, columns[c].least ?? width));
  const spares = [...columns.keys()]
    .filter((c) => columns[c].spare)
    .sort((a, b) => (columns[b].spare ?? 0) - (columns[a].spare ?? 0));
  for (const c of spares) if (total(least()) > screenWidth) widths[c] = 0;
  const floors = least();
  while (total(widths) > screenWidth) {
    const slack = widths.map((width, c) => width - floors[c]);
    if (Math.max(...slack) > 0) widths[slack.indexOf(Math.max(...slack))]--;
    else widths[widths.indexOf(Math.max(...widths))]--;
  }
  return widths;
}
