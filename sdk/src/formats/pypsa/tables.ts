// The tables that PyPSA's export_to_csv_folder and export_to_excel write.
import { checkNodeCount } from "../limits.ts";
import { shortNames, type TextFile, unreadable } from "../messages.ts";
import { checkEnd, checkWidth } from "../tables/checks.ts";
import { type NumberReader, withNumbers } from "../tables/numbers.ts";
import { eachRowUnder, findHeader, firstLines, HEAD_ROWS, type Row } from "../tables/rows.ts";
import { Table } from "../tables/table.ts";
import type { TextOptions } from "../types.ts";

const POWERS = ["p_set", "q_set", "sign", "p_nom"];
const SERIES = ["r", "x", "g", "b", "s_nom"];

/** The tables that are read, with their columns of numbers. */
const NUMBERS = {
  buses: ["v_nom", "v_mag_pu_set", "v_mag_pu_min", "v_mag_pu_max"],
  lines: SERIES,
  transformers: [...SERIES, "tap_ratio", "tap_side", "phase_shift"],
  loads: POWERS,
  generators: POWERS,
  storage_units: POWERS,
  stores: POWERS,
  shunt_impedances: ["g", "b"],
  links: [],
};

export type Components = Record<keyof typeof NUMBERS, ComponentTable>;

export const tableName = (file: { name: string }): string => shortNames(file)[1].toLowerCase();

/** Only a whole export has this table. A few of its files alone are read as anyone's tables are. */
export function isPypsaExport(files: TextFile[]): boolean {
  return files.some((file) => tableName(file) === "network" && /pypsa_version/i.test(firstLines(file.text, HEAD_ROWS)));
}

/** A person may have retyped `s_nom` as "S nom". */
const attributeOf = (title: string): string => title.toLowerCase().replace(/[\s-]+/g, "_");

/** PyPSA leaves out each column, and each table, that holds only defaults. */
export class ComponentTable extends Table<string, { position: number; title: string }> {
  readonly delimiter: string;
  readonly header: Row;

  constructor(file: TextFile, numeric: string[], readerOf: (delimiter: string) => NumberReader) {
    const isHeader = ({ cells }: Row): boolean => cells.some((cell) => cell.toLowerCase() === "name");
    const found = findHeader(file, (row) => (isHeader(row) ? row.cells.length : 0));
    if (!found) throw unreadable(file, 'A table of PyPSA needs the column "name".');
    const { delimiter, header } = found;
    const columns = new Map(header.cells.map((title, position) => [attributeOf(title), { position, title }]));
    super(file, columns, readerOf(delimiter));
    this.delimiter = delimiter;
    this.header = header;
    eachRowUnder(file, delimiter, header, (row) => {
      checkWidth(file, row, header, delimiter);
      for (const column of numeric) this.preview(row, column);
      this.rows.push(row);
    });
    checkNodeCount(this.rows.length);
    checkEnd(file, this.rows, this.rows.at(-1)?.line, header.cells.length);
  }

  isActive(row: Row): boolean {
    return this.flag(row, "active") ?? true;
  }
}

export function readComponents(files: TextFile[], options: TextOptions): Components {
  const fileOf = (name: string): TextFile => {
    const [file = { name, text: "name\n" }, second] = files.filter((each) => tableName(each) === name);
    if (second) throw unreadable(second, `This is a second table of ${name}. Give one export only.`);
    return file;
  };
  return withNumbers(options, (readerOf) => {
    const tables = Object.entries(NUMBERS).map(([name, numeric]) => [
      name,
      new ComponentTable(fileOf(name), numeric, readerOf),
    ]);
    return Object.fromEntries(tables);
  });
}
