import type { GridbalanceError } from "../../core/error.ts";
import { isSheet, shortNames, type TextFile, unreadable } from "../messages.ts";
import { type Net, Row } from "../pandapower/net.ts";
import { eachRow, firstLines } from "../tables/rows.ts";
import { yesOrNo } from "../tables/words.ts";

/** The tables that `to_excel` writes, or that were each saved with `to_csv`. Their first column is the index. */
export class TableNet implements Net {
  readonly #files: Map<string, TextFile>;
  readonly #read = new Map<string, Row[]>();

  constructor(files: TextFile[]) {
    this.#files = new Map(files.map((file) => [shortNames(file)[1].toLowerCase(), file]));
  }

  /** Others use pandapower's titles too, but in tables with ids of their own. */
  isPandapower(): boolean {
    const isIndexed = (name: string): boolean => !this.#files.has(name) || this.#titles(name)[0] === "";
    const hasBuses = this.declaresColumn("bus", "vn_kv") && ["bus", "line", "load"].every(isIndexed);
    return hasBuses && (this.declaresColumn("line", "length_km") || this.declaresColumn("trafo", "hv_bus"));
  }

  tableNames(): string[] {
    return [...this.#files.keys()];
  }

  declaresColumn(name: string, column: string): boolean {
    return this.#titles(name).includes(column);
  }

  #titles(name: string): string[] {
    const file = this.#files.get(name);
    return file ? firstLines(file.text, 1).replaceAll('"', "").split(delimiterOf(file)) : [];
  }

  rows(name: string): Row[] {
    const rows = this.#read.get(name) ?? this.#parse(name);
    this.#read.set(name, rows);
    return rows;
  }

  #parse(name: string): Row[] {
    const file = this.#files.get(name);
    if (!file) return [];
    const delimiter = delimiterOf(file);
    const positions = new Map(this.#titles(name).map((title, position) => [title, position]));
    const rows: Row[] = [];
    eachRow(file, delimiter, 2, ({ cells, line }) => {
      if (cells[0] === "") throw unreadable(file, "This row has no index in the first column.", line);
      const cellOf = (column: string): unknown => {
        const position = positions.get(column);
        return position === undefined ? undefined : cellValue(cells[position] ?? "", column);
      };
      rows.push(new Row(this, name, cells[0], cellOf));
    });
    return rows;
  }

  /** Version 1 has a row for each parameter, and later ones a column. */
  setting(name: string): unknown {
    if (name === "user_pf_options") {
      const [row] = this.rows(name);
      return (
        row && Object.fromEntries(this.#titles(name).flatMap((title) => (title ? [[title, row.value(title)]] : [])))
      );
    }
    const rows = this.rows("parameters");
    return rows[0]?.value(name) ?? rows.find(({ index }) => index === name)?.value("parameter");
  }

  error(message: string): GridbalanceError {
    const file = this.#files.get("bus");
    return unreadable({ name: file && isSheet(file) ? file.book : "" }, message);
  }
}

function delimiterOf(file: TextFile): string {
  return isSheet(file) ? "\t" : (/[\t;,]/.exec(firstLines(file.text, 1))?.[0] ?? ",");
}

function cellValue(cell: string, column: string): unknown {
  if (/^(nan|none|null|<NA>)?$/i.test(cell)) return null;
  if (column === "name") return cell;
  // The coordinates are JSON that was dumped as JSON.
  if (column === "geo") return cell.replace(/^"|"$/g, "").replaceAll('\\"', '"');
  const number = Number(cell.replace(",", "."));
  if (!Number.isNaN(number)) return number;
  return cell.length > 3 ? (yesOrNo(cell) ?? cell) : cell;
}
