import type { GridbalanceError } from "../../core/error.ts";
import { isRecord } from "../../core/wording.ts";
import { quote } from "../messages.ts";

/** The tables of a pandapower net, wherever they are stored. */
export interface Net {
  tableNames(): string[];
  /** Whether a table is known to have this column. It is asked of every table, so it must not parse them. */
  declaresColumn(name: string, column: string): boolean;
  /** A table's rows in the order of the file; none if the net lacks the table. */
  rows(name: string): Row[];
  /** A value beside the tables, such as `f_hz` or `user_pf_options`. */
  setting(name: string): unknown;
  error(message: string): GridbalanceError;
}

/** The rows of a table whose indices become ids. */
export function uniqueRows(net: Net, table: string): Row[] {
  const rows = net.rows(table);
  const seen = new Set<string>();
  for (const { index } of rows) {
    if (seen.has(index)) throw net.error(`The table ${table} holds the index ${index} twice.`);
    seen.add(index);
  }
  return rows;
}

/** An index as text. Old files hold some as floats. */
export function indexText(value: unknown): string {
  return typeof value === "string" ? value.replace(/^(\d+)\.0$/, "$1") : quote(value);
}

/** pandapower wraps what plain JSON cannot hold, such as tables and NumPy's scalars. */
export function unwrapped(value: unknown): unknown {
  return isRecord(value) && "_object" in value ? value._object : value;
}

type Unit = "w" | "var" | "va";

/** What version 1 calls a column. */
const OLD_NAMES = new Map([
  ["max_i_ka", "imax_ka"],
  ["tap_side", "tp_side"],
  ["tap_pos", "tp_pos"],
  ["tap_neutral", "tp_mid"],
  ["tap_step_percent", "tp_st_percent"],
  ["tap_step_degree", "tp_st_degree"],
  ["tap_phase_shifter", "tp_phase_shifter"],
  ...["", "_hv", "_mv", "_lv"].flatMap((side): [string, string][] => [
    [`vk${side}_percent`, `vsc${side}_percent`],
    [`vkr${side}_percent`, `vscr${side}_percent`],
  ]),
]);

/** One element of a net. Its errors name the element and the column. */
export class Row {
  readonly index: string;
  /** Such as "line 7". */
  readonly id: string;
  readonly #net: Net;
  readonly #cell: (column: string) => unknown;

  /** `cell` gives undefined for a column that the table lacks, and null for an empty cell. */
  constructor(net: Net, table: string, index: unknown, cell: (column: string) => unknown) {
    this.index = indexText(index);
    this.id = `${table} ${this.index}`;
    this.#net = net;
    this.#cell = (column) => {
      const value = cell(column);
      const old = value === undefined ? OLD_NAMES.get(column) : undefined;
      return old ? cell(old) : value;
    };
  }

  get label(): string | undefined {
    const name = this.value("name");
    return typeof name === "string" || typeof name === "number" ? String(name) : undefined;
  }

  get inService(): boolean {
    return this.flag("in_service", true);
  }

  has(column: string): boolean {
    return this.#cell(column) !== undefined;
  }

  /** Undefined for an empty cell. */
  value(column: string): unknown {
    return unwrapped(this.#cell(column)) ?? undefined;
  }

  /** The index of another element. */
  reference(column: string): string {
    return indexText(this.value(column) ?? this.#refuse(column, "an index"));
  }

  number(column: string): number | undefined {
    const value = this.value(column);
    if (value === undefined || (typeof value === "string" && /^(nan|none|-?inf(inity)?|)$/i.test(value)))
      return undefined;
    const number = typeof value === "string" ? Number(value) : value;
    return typeof number === "number" && Number.isFinite(number) ? number : this.#refuse(column, "a number");
  }

  required(column: string): number {
    return this.number(column) ?? this.#refuse(column, "a number");
  }

  /** A number that cannot be negative, such as a rating. */
  magnitude(column: string): number | undefined {
    const number = this.number(column);
    return number !== undefined && number < 0 ? this.#refuse(column, "0 or more") : number;
  }

  /** A figure whose column may be missing, but not its cell. */
  figure(column: string, fallback: number): number {
    return this.has(column) ? this.required(column) : fallback;
  }

  above0(column: string): number {
    const number = this.required(column);
    return number > 0 ? number : this.#refuse(column, "above 0");
  }

  /** Reads `stem_mw`, or the `stem_kw` of version 1, in MW, and likewise for Mvar and MVA. */
  power(stem: string, unit: Unit = "w"): number | undefined {
    if (this.has(`${stem}_m${unit}`)) return this.number(`${stem}_m${unit}`);
    const kilo = this.number(`${stem}_k${unit}`);
    return kilo === undefined ? undefined : kilo / 1000;
  }

  /** As `power`, but 0 where there is no such column, and an error where the cell is empty. */
  statedPower(stem: string, unit: Unit = "w"): number {
    return (
      this.power(stem, unit) ?? this.figure(this.has(`${stem}_k${unit}`) ? `${stem}_k${unit}` : `${stem}_m${unit}`, 0)
    );
  }

  flag(column: string, fallback: boolean): boolean {
    const value = this.value(column) ?? fallback;
    const text = typeof value === "object" ? "" : String(value).toLowerCase();
    if (text === "true" || text === "1") return true;
    return text === "false" || text === "0" ? false : this.#refuse(column, "true or false");
  }

  error(message: string): GridbalanceError {
    return this.#net.error(`In ${this.id}, ${message}`);
  }

  #refuse(column: string, expected: string): never {
    const value = this.value(column);
    throw this.error(`${column} must be ${expected}, but is ${value === undefined ? "empty" : quote(value)}.`);
  }
}
