import type { GridbalanceError } from "../../core/error.ts";
import { tidy } from "../decimal.ts";
import { type TextFile, unreadable } from "../messages.ts";
import { interpret } from "./interpret.ts";
import { Matrix, type Struct } from "./matrix.ts";
import { parseProgram } from "./parse.ts";
import { attempt, Doubt } from "./syntax.ts";

/** One row of a matrix, by the names of the columns that were asked for. */
export type CaseRow<Column extends string> = Record<Column, number> & {
  /** From 1. */
  row: number;
  error: (message: string) => GridbalanceError;
};

/** The fields of a case once its statements have been followed. */
export class Case {
  readonly #file: TextFile;
  readonly #fields: Struct;

  constructor(file: TextFile) {
    this.#file = file;
    const { outputs, body } = parseProgram(file);
    const variables = this.#certain(attempt(1, () => interpret(body, file.text.length)));
    const result = this.#certain(variables.get(outputs[0]));
    // Version 1 returns the matrices themselves, in this order.
    const separate = ["baseMVA", "bus", "gen", "branch"].flatMap((field, i) => {
      const value = variables.get(outputs[i] ?? field);
      return value === undefined ? [] : [[field, value] as const];
    });
    this.#fields = result instanceof Map ? result : new Map(separate);
  }

  /** Whether the field exists and may hold something. */
  has(name: string): boolean {
    const field = this.#fields.get(name);
    return field !== undefined && !(field instanceof Matrix && field.cells.length === 0);
  }

  /** A cell array of text, or nothing: names are not worth an error. */
  texts(name: string): string[] {
    const field = this.#fields.get(name);
    return Array.isArray(field) ? field : [];
  }

  /** `columns` numbers the wanted columns from 1. Only those that may be `unlimited` can hold Inf. */
  rows<Column extends string>(
    name: string,
    columns: Record<Column, number>,
    unlimited?: NoInfer<Column>,
  ): CaseRow<Column>[] {
    const matrix = this.#certain(this.#fields.get(name));
    if (!(matrix instanceof Matrix)) {
      throw unreadable(
        this.#file,
        `The case has no matrix mpc.${name}. It may be cut short, or not be a MATPOWER case.`,
      );
    }
    const wanted = Object.entries(columns) as [Column, number][];
    this.#certain(attempt(1, () => matrix.known(wanted.map(([, column]) => column - 1))));
    const needed = Math.max(...wanted.map(([, column]) => column));
    if (matrix.rows > 0 && matrix.columns < needed) {
      const message = `mpc.${name} has ${matrix.columns} columns, and needs at least ${needed}.`;
      throw unreadable(this.#file, message, matrix.lines?.[0]);
    }
    return Array.from({ length: matrix.rows }, (_, index) => {
      const error = (message: string): GridbalanceError =>
        unreadable(this.#file, `In row ${index + 1} of mpc.${name}, ${message}`, matrix.lines?.[index]);
      const cells: Record<string, unknown> = { row: index + 1, error };
      for (const [key, column] of wanted) {
        const value = matrix.at(index, column - 1);
        if (!Number.isFinite(value) && !(key === unlimited && value === Infinity)) {
          throw error(`column ${column} (${key}) must be a finite number, but is ${value}.`);
        }
        cells[key] = tidy(value);
      }
      return cells as CaseRow<Column>;
    });
  }

  #certain<Known>(value: Known | Doubt): Known {
    if (!(value instanceof Doubt)) return value;
    const cure = "Mend it, or load the case in MATPOWER and write plain numbers with savecase.";
    const message = `This statement could change the network, and cannot be followed: ${value.reason}. ${cure}`;
    throw unreadable(this.#file, message, value.line);
  }
}
