import type { GridbalanceError } from "../../core/error.ts";
import { isRecord } from "../../core/wording.ts";
import { quote, type TextFile, unreadable } from "../messages.ts";
import { parsePythonJson } from "../text/json.ts";

export function isPandapower(value: unknown): boolean {
  if (!isRecord(value) || Array.isArray(value.nodes)) return false;
  return value._class === "pandapowerNet" || (isRecord(value.bus) && ("line" in value || "ext_grid" in value));
}

/** The tables of a net, from any of the layouts that pandapower has written. */
export class Net {
  readonly #tables: Record<string, unknown>;
  readonly #file: TextFile;

  constructor(file: TextFile, json: unknown) {
    this.#file = file;
    const tables = this.#unwrap(json, "the net");
    if (!isRecord(tables) || !("bus" in tables))
      throw this.error('This is not a pandapower net: it has no table "bus".');
    this.#tables = tables;
  }

  tableNames(): string[] {
    return Object.keys(this.#tables);
  }

  /** Whether the table is stored as a data frame with this column, found without parsing it. */
  declaresColumn(name: string, column: string): boolean {
    const table = this.#tables[name];
    return isRecord(table) && isRecord(table.dtype) && column in table.dtype;
  }

  /** A table's rows in the order of the file; none if the net lacks the table. */
  rows(name: string): Row[] {
    const table = this.#unwrap(this.#tables[name], `table ${name}`);
    if (table === undefined || table === null) return [];
    const rows =
      isRecord(table) &&
      (this.#splitRows(name, table) ?? this.#featureRows(name, table) ?? this.#columnRows(name, table));
    if (!rows) throw this.error(`The table ${name} is not laid out as pandapower writes its tables.`);
    return rows;
  }

  error(message: string): GridbalanceError {
    return unreadable(this.#file, message);
  }

  /** Takes off the `_object` wrapper, and parses JSON that is nested in a string. */
  #unwrap(value: unknown, what: string): unknown {
    const inner = isRecord(value) && "_object" in value ? value._object : value;
    if (typeof inner !== "string") return inner;
    return parsePythonJson({ name: this.#file.name ? `${this.#file.name}, ${what}` : `In ${what}`, text: inner }).value;
  }

  #splitRows(name: string, { columns, index, data }: Record<string, unknown>): Row[] | undefined {
    if (!Array.isArray(columns) || !Array.isArray(index) || !Array.isArray(data)) return undefined;
    if (
      index.length !== data.length ||
      data.some((cells) => !Array.isArray(cells) || cells.length !== columns.length)
    ) {
      throw this.error(`The rows of the table ${name} do not match its columns and index.`);
    }
    const positions = new Map(columns.map((column, position) => [column, position]));
    return data.map((cells, i) => new Row(this, name, index[i], (column) => cells[positions.get(column) ?? -1]));
  }

  /** GeoPandas writes a table as GeoJSON. */
  #featureRows(name: string, { features }: Record<string, unknown>): Row[] | undefined {
    if (!Array.isArray(features) || !features.every(isRecord)) return undefined;
    return features.map(({ id, properties, geometry }) => {
      const cells: Record<string, unknown> = { geo: geometry, ...(isRecord(properties) && properties) };
      return new Row(this, name, id, (column) => cells[column]);
    });
  }

  #columnRows(name: string, table: Record<string, unknown>): Row[] | undefined {
    const columns = Object.values(table);
    if (!columns.every(isRecord)) return undefined;
    const indices = new Set(columns.flatMap((column) => Object.keys(column)));
    const cells = table as Record<string, Record<string, unknown> | undefined>;
    return [...indices].map((index) => new Row(this, name, index, (column) => cells[column]?.[index]));
  }
}

/** An index as text. Old files hold some as floats. */
function indexText(value: unknown): string {
  return typeof value === "string" ? value.replace(/^(\d+)\.0$/, "$1") : quote(value);
}

/** One element of a net. Its errors name the element and the column. */
export class Row {
  readonly index: string;
  /** Such as "line 7". */
  readonly id: string;
  readonly #net: Net;
  readonly #cell: (column: string) => unknown;

  constructor(net: Net, table: string, index: unknown, cell: (column: string) => unknown) {
    this.index = indexText(index);
    this.id = `${table} ${this.index}`;
    this.#net = net;
    this.#cell = cell;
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

  /** Undefined for an empty cell. NumPy's scalars may come wrapped. */
  value(column: string): unknown {
    const cell = this.#cell(column);
    return (isRecord(cell) && "_object" in cell ? cell._object : cell) ?? undefined;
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

  /** Reads `stem_mw`, or the `stem_kw` of version 1, in MW. With the unit "va" it reads `stem_mva` or `stem_kva`. */
  power(stem: string, unit: "w" | "va" = "w"): number | undefined {
    if (this.has(`${stem}_m${unit}`)) return this.number(`${stem}_m${unit}`);
    const kilo = this.number(`${stem}_k${unit}`);
    return kilo === undefined ? undefined : kilo / 1000;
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
