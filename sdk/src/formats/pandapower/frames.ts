import type { GridbalanceError } from "../../core/error.ts";
import { isRecord } from "../../core/wording.ts";
import { type TextFile, unreadable } from "../messages.ts";
import { parsePythonJson } from "../text/json.ts";
import { type Net, Row, unwrapped } from "./net.ts";

export function isPandapower(value: unknown): boolean {
  if (!isRecord(value) || Array.isArray(value.nodes)) return false;
  return value._class === "pandapowerNet" || (isRecord(value.bus) && ("line" in value || "ext_grid" in value));
}

/** The tables of a net, from any of the layouts that pandapower has written. */
export class JsonNet implements Net {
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

  setting(name: string): unknown {
    // Version 1 keeps the single values in a table.
    const isNamed = ({ index }: Row): boolean => index === name;
    return unwrapped(this.#tables[name] ?? this.rows("parameters").find(isNamed)?.value("parameter"));
  }

  declaresColumn(name: string, column: string): boolean {
    const table = this.#tables[name];
    return isRecord(table) && isRecord(table.dtype) && column in table.dtype;
  }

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
    const inner = unwrapped(value);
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
