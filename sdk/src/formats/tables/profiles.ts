import { checkOptions } from "../../core/options.ts";
import type { Network, Node, Scenario } from "../../core/types.ts";
import { located, plural, quote, type TextFile, unreadable, Warnings } from "../messages.ts";
import { TEXT_RULES } from "../options.ts";
import { decodeFiles } from "../text/decode.ts";
import type { Input, Profiles, TextOptions } from "../types.ts";
import { NumberReader } from "./numbers.ts";
import { findProfileHeader, type ProfileHeader } from "./profile-header.ts";
import { checkWidth, eachRow, type Row } from "./rows.ts";

/** A time step. `values` follows the header's nodes, and holds NaN for a cell that is still `ambiguous`. */
interface Step {
  name: string;
  line: number;
  values: Float64Array;
  ambiguous: string[];
}

/**
 * Reads a table with a row for each time step and a column for each node that changes: a sink's demand, or the
 * capacity of a source or switch. A source with a capacity of 0 is off.
 */
export function readProfiles(input: Input, network: Network, options?: TextOptions): Profiles {
  const checked = checkOptions<TextOptions>(options, TEXT_RULES, "readProfiles");
  const warnings = new Warnings();
  const [file, extra] = decodeFiles(input, checked, warnings);
  if (extra) throw unreadable(extra, "The profiles must be in one file.");
  const header = findProfileHeader(file, network);
  const numbers = new NumberReader(header.delimiter, checked);
  const steps: Step[] = [];
  eachRow(file, header.delimiter, header.row.line + 1, (row) => {
    if (isRemark(row, header))
      warnings.addItem(located(file, "Comments, totals and repeated headers are left out"), `line ${row.line}`);
    else steps.push(readStep(file, row, header, numbers));
  });
  if (steps.length === 0) throw unreadable(file, "The table has a header but no time steps.", header.row.line);

  const negative = { count: 0, value: 0, place: "" };
  const scenarios = steps.map(({ name, line, values, ambiguous }, index) => {
    const scenario: Required<Scenario> = { name: name || `step ${index + 1}`, set: {}, lost: [] };
    let settled = 0;
    for (const [i, { node }] of header.nodes.entries()) {
      const value = Number.isNaN(values[i]) ? numbers.settle(ambiguous[settled++], file, line) : values[i];
      if (value < 0) {
        if (node.type !== "sink")
          throw unreadable(file, `The capacity of ${quote(node.id)} is negative: ${value}.`, line);
        negative.count++;
        if (value < negative.value) Object.assign(negative, { value, place: `${quote(node.id)} on line ${line}` });
      }
      setValue(scenario, node, Math.max(value, 0));
    }
    return scenario.lost.length > 0 ? scenario : { name: scenario.name, set: scenario.set };
  });
  if (negative.count > 0) {
    const lowest = `The lowest is ${negative.value}, for ${negative.place}.`;
    warnings.add(located(file, `Negative demand counts as 0, in ${plural(negative.count, "cell")}. ${lowest}`));
  }
  return { scenarios, warnings: warnings.list() };
}

function isRemark({ cells }: Row, header: ProfileHeader): boolean {
  if (cells[0].startsWith("# ")) return true;
  if (header.times.includes(0) && /^(grand )?(totals?|sum):?$/i.test(cells[0])) return true;
  // Where the ids are numbers, only a title over the times tells a repeated header from a step.
  return header.times.some((position) => cells[position]) && header.row.cells.every((title, i) => title === cells[i]);
}

function readStep(file: TextFile, row: Row, header: ProfileHeader, numbers: NumberReader): Step {
  checkWidth(file, row, header.row, header.delimiter);
  const values = new Float64Array(header.nodes.length);
  const ambiguous: string[] = [];
  for (const [i, { position, node }] of header.nodes.entries()) {
    const cell = row.cells[position];
    if (!cell) {
      const cause = cell === undefined ? "The row is cut short" : "The cell is empty";
      throw unreadable(file, `There is no value for ${quote(node.id)}. ${cause}; write 0 if that is meant.`, row.line);
    }
    const value = numbers.read(cell);
    if (value === undefined)
      throw unreadable(file, `${quote(cell)} for ${quote(node.id)} ${numbers.complaint(cell)}.`, row.line);
    if (value === "ambiguous") ambiguous.push(cell);
    values[i] = value === "ambiguous" ? NaN : value;
  }
  const name = header.times
    .map((position) => row.cells[position] ?? "")
    .join(" ")
    .trim();
  return { name, line: row.line, values, ambiguous };
}

function setValue({ set, lost }: Required<Scenario>, { id, type }: Node, amount: number): void {
  const value = type === "sink" ? { demand: amount } : { capacity: amount };
  if (type === "source" && amount === 0) lost.push(id);
  // Assigning to this key would set the object's prototype.
  else if (id === "__proto__")
    Object.defineProperty(set, id, { value, enumerable: true, writable: true, configurable: true });
  else set[id] = value;
}
