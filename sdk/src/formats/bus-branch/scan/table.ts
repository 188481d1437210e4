import type { GridbalanceError } from "../../../core/error.ts";
import { positive } from "../../grid/draft.ts";
import { needsOption, optionName, quote } from "../../messages.ts";
import type { NumberReader } from "../../tables/numbers.ts";
import type { Row } from "../../tables/rows.ts";
import { Table } from "../../tables/table.ts";
import type { Block, Page } from "./blocks.ts";
import { WITH_COLUMNS } from "./column-map.ts";
import type { Column } from "./header.ts";
import { holdsNumbers, type Role } from "./titles.ts";

export type Kind = "branches" | "ties" | "transformers" | "switches" | "buses" | "generators" | "sources" | "shunts";

/** Of two columns for one of these, the first is taken: "From bus number" and "From bus name" say the same. */
const NAMING: Role[] = ["from", "to", "bus", "id", "name", "switch", "branch", "angle", "x", "y"];

const USUAL_UNITS: Partial<Record<Role, string>> = { r: "ohm", x: "ohm", p: "kW", q: "kvar", length: "km" };

/** A table of a grid: of its branches, buses, loads, generators or switches. */
export class GridTable extends Table<Role, Column> {
  readonly page: Page;
  readonly block: Block;
  readonly kind: Kind;
  readonly #highest = new Map<Role, number>();

  constructor(page: Page, block: Block, kind: Kind, numbers: NumberReader) {
    super(page.file, new Map(), numbers);
    this.page = page;
    this.block = block;
    this.kind = kind;
    const { columns, shape } = block.header;
    for (const column of columns.filter(({ role }) => role !== "ignore")) this.#choose(column);
    const chosen = [...this.columns.values()];
    const odd = chosen.find(({ hasOddUnit }) => hasOddUnit);
    if (odd)
      throw this.needsTitle(
        odd.role,
        "is in a unit that is not known here, or is per phase and must be made a total",
        `${odd.role} ${USUAL_UNITS[odd.role] ?? "pu"}`,
      );
    for (const row of block.rows) if (chosen.some(({ position }) => row.cells[position])) this.rows.push(row);
    for (const { role } of chosen.filter((column) => holdsNumbers(column.role, shape))) {
      for (const row of this.rows) this.preview(row, role);
    }
  }

  #choose(column: Column): void {
    const rival = this.columns.get(column.role);
    if (!rival) {
      this.columns.set(column.role, column);
    } else if (rival.unit && column.unit && rival.unit !== column.unit) {
      // The same values in two units, such as Ω and per unit.
      if (rival.unit.quantity === "relative" || rival.unit.per) this.columns.set(column.role, column);
    } else if (!NAMING.includes(column.role) || holdsNumbers(column.role, this.block.header.shape)) {
      const cure = `Leave one out ${WITH_COLUMNS} ${quote(`${column.title}=ignore`)}.`;
      const message = `The columns ${quote(rival.title)} and ${quote(column.title)} seem to hold the same. ${cure}`;
      throw needsOption("columns", this.file, message, this.block.headerRow?.line);
    }
  }

  /** Whether its title says that a power is drawn, as "Pd" and "Load" do and "P" does not. */
  isNamedLoad(role: Role): boolean {
    return namesLoad(this.columns.get(role));
  }

  /** The different cells of a column that are not blank. */
  words(role: Role): string[] {
    const filled = this.has(role) ? this.rows.filter((row) => !this.isBlank(row, role)) : [];
    return [...new Set(filled.map((row) => this.text(row, role)))];
  }

  override isBlank(row: Row, role: Role): boolean {
    return super.isBlank(row, role) || /^nan$/i.test(this.text(row, role));
  }

  override number(row: Row, role: Role): number | undefined {
    const cell = this.text(row, role);
    const isImaginary = role === "x" || role === "b" || role === "halfB";
    const value = super.number(row, role, isImaginary ? cell.replace(/^j|j$/, "") : cell);
    if (Math.abs(value ?? 0) > 1e15) throw this.cellError(row, role, "is too large");
    return value;
  }

  /** A rating, a voltage or the like. Undefined for 0, which stands for "none" as in MATPOWER. */
  positive(row: Row, role: Role): number | undefined {
    return positive(this.amount(row, role));
  }

  highest(role: Role): number {
    const known = this.#highest.get(role);
    const highest = known ?? this.rows.reduce((most, row) => Math.max(most, this.positive(row, role) ?? 0), 0);
    this.#highest.set(role, highest);
    return highest;
  }

  /** A workbook may hold several feeders, or one in several states. */
  refuseSecond(row: Row, first: { table: GridTable; row: Row }): never {
    const where = `${first.table.file.name || "the input"}, line ${first.row.line}`;
    const cure = `Give one grid only, and name a table of generators so. In a workbook, name their sheets with ${optionName("sheets")}.`;
    throw needsOption("sheets", this.file, `Another table has this too: ${where}. ${cure}`, row.line);
  }

  /** A column that can be read once its title has a unit. */
  needsTitle(role: Role, complaint: string, better: string): GridbalanceError {
    const title = this.columns.get(role)?.title;
    const example = quote(`${title}=${better}`);
    const cure = `Put its unit in the title, or give that ${WITH_COLUMNS} ${example}.`;
    const message = `The column ${quote(title)} ${complaint}. ${cure}`;
    return needsOption("columns", this.file, message, this.block.headerRow?.line);
  }
}

export function namesLoad(column: Column | undefined): boolean {
  return /load|demand|consum|^[pq][dl]/.test(column?.word ?? "");
}
