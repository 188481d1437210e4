import { checkOptions } from "../../core/options.ts";
import type { Network, Node, Scenario } from "../../core/types.ts";
import { located, plural, quote, type TextFile, unreadable, Warnings } from "../messages.ts";
import { TEXT_RULES } from "../options.ts";
import { decodeFiles } from "../text/decode.ts";
import type { Input, Profiles, TextOptions } from "../types.ts";
import { NumberReader } from "./numbers.ts";
import { findProfileHeader, type NodeColumn, type ProfileHeader } from "./profile-header.ts";
import { checkWidth, eachRow, type Row, untitledCells } from "./rows.ts";

/**
 * Reads a table with a row for each time step and a column for each node that changes: a sink's demand, or the
 * capacity of a source or switch. A source with a capacity of 0 is off.
 */
export function readProfiles(input: Input, network: Network, options?: TextOptions): Profiles {
  const checked = checkOptions<TextOptions>(options, TEXT_RULES, "readProfiles");
  const warnings = new Warnings();
  const [file, extra] = decodeFiles(input, checked, warnings);
  if (extra) throw unreadable(extra, "The profiles must be in one file.");
  const header = findProfileHeader(file, network, warnings);
  const numbers = new NumberReader(header.delimiter, checked);
  const trial = readSteps(file, header, numbers);
  const { scenarios, notes } = numbers.settle() ? readSteps(file, header, numbers) : trial;
  if (scenarios.length === 0) throw unreadable(file, "The table has a header but no time steps.", header.row.line);
  return { scenarios, warnings: [...warnings.list(), ...notes] };
}

function readSteps(
  file: TextFile,
  header: ProfileHeader,
  numbers: NumberReader,
): { scenarios: Scenario[]; notes: string[] } {
  const scenarios: Scenario[] = [];
  const notes = new Warnings();
  const negative = { count: 0, value: 0, place: "" };
  eachRow(file, header.delimiter, header.row.line + 1, (row) => {
    if (isRemark(row, header)) {
      notes.addItem(located(file, "Comments, totals and repeated headers are left out"), `line ${row.line}`);
      return;
    }
    checkWidth(file, row, header.row, header.delimiter);
    for (const cell of untitledCells(row, header.row)) {
      if (/^[-+\d.,e ]+$/i.test(cell)) {
        throw unreadable(
          file,
          `${quote(cell)} stands in a column with no title. Name its node in the header, or remove it.`,
          row.line,
        );
      }
      notes.addItem(
        located(file, "Cells in a column with no title are left out"),
        `${quote(cell)} on line ${row.line}`,
      );
    }
    const time = header.times.map((position) => row.cells[position] ?? "").join(" ");
    const scenario: Required<Scenario> = { name: time.trim() || `step ${scenarios.length + 1}`, set: {}, lost: [] };
    for (const column of header.nodes) {
      const value = readValue(file, row, column, numbers);
      if (value < 0) negative.count++;
      if (value < negative.value)
        Object.assign(negative, { value, place: `${quote(column.node.id)} on line ${row.line}` });
      setValue(scenario, column.node, Math.max(value, 0));
    }
    scenarios.push(scenario.lost.length > 0 ? scenario : { name: scenario.name, set: scenario.set });
  });
  if (negative.count > 0) {
    const lowest = `The lowest is ${negative.value}, for ${negative.place}.`;
    notes.add(located(file, `Negative demand counts as 0, in ${plural(negative.count, "cell")}. ${lowest}`));
  }
  return { scenarios, notes: notes.list() };
}

function isRemark({ cells }: Row, header: ProfileHeader): boolean {
  if (cells[0].startsWith("# ")) return true;
  if (header.times.includes(0) && /^(grand )?(totals?|sum):?$/i.test(cells[0])) return true;
  // Where the ids are numbers, only a title over the times tells a repeated header from a step.
  return header.times.some((position) => cells[position]) && header.row.cells.every((title, i) => title === cells[i]);
}

function readValue(
  file: TextFile,
  { cells, line }: Row,
  { position, node }: NodeColumn,
  numbers: NumberReader,
): number {
  const cell = cells[position];
  if (!cell) {
    const cause = cell === undefined ? "The row is cut short" : "The cell is empty";
    throw unreadable(file, `There is no value for ${quote(node.id)}. ${cause}; write 0 if that is meant.`, line);
  }
  const value = numbers.read(cell, file, line);
  if (value === undefined)
    throw unreadable(file, `${quote(cell)} for ${quote(node.id)} ${numbers.complaint(cell)}.`, line);
  if (value < 0 && node.type !== "sink")
    throw unreadable(file, `The capacity of ${quote(node.id)} is negative: ${cell}.`, line);
  return value;
}

function setValue({ set, lost }: Required<Scenario>, { id, type }: Node, amount: number): void {
  const value = type === "sink" ? { demand: amount } : { capacity: amount };
  if (type === "source" && amount === 0) lost.push(id);
  // Assigning to this key would set the object's prototype.
  else if (id === "__proto__")
    Object.defineProperty(set, id, { value, enumerable: true, writable: true, configurable: true });
  else set[id] = value;
}
