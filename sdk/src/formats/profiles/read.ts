import type { Network, Node, Scenario } from "../../core/network/types.ts";
import { checkOptions } from "../../core/options.ts";
import { plural } from "../../core/wording.ts";
import { tidy } from "../decimal.ts";
import { isSheet, located, quote, type TextFile, unreadable, Warnings } from "../messages.ts";
import { TEXT_RULES } from "../options.ts";
import { checkWidth, leaveOutUntitled } from "../tables/checks.ts";
import { NumberReader } from "../tables/numbers.ts";
import type { Row } from "../tables/rows.ts";
import { decodeFiles } from "../text/decode.ts";
import type { Input, Profiles, TextOptions } from "../types.ts";
import { findProfileHeader, type ProfileHeader, type ValueColumn } from "./header.ts";
import type { Field } from "./nodes.ts";
import { convertUnits } from "./units.ts";

/**
 * Reads a table with a row for each time step and a column for each node that changes: a sink's demand, or the
 * capacity of a source or switch. A source with a capacity of 0 is off, and its own demand has the title "ID demand".
 * The table may be turned, with a row for each node, and a column of factors scales every other demand.
 */
export function readProfiles(input: Input, network: Network, options?: TextOptions): Profiles {
  const checked = checkOptions<TextOptions>(options, TEXT_RULES, "readProfiles");
  const warnings = new Warnings();
  const file = profileTable(decodeFiles(input, checked, warnings));
  const header = findProfileHeader(file, network, warnings);
  const numbers = new NumberReader(header.delimiter, checked);
  const trial = readSteps(file, header, network, numbers);
  const { scenarios, notes } = numbers.settle() ? readSteps(file, header, network, numbers) : trial;
  if (scenarios.length === 0) throw unreadable(file, "The table has a header but no time steps.", header.row.line);
  convertUnits(file, header.values, scenarios, warnings);
  return { scenarios, warnings: [...warnings.list(), ...notes] };
}

function profileTable(files: TextFile[]): TextFile {
  const named = files.filter((file) => isSheet(file) && /profile|series/i.test(file.sheet));
  const [file, extra] = named.length > 0 ? named : files;
  if (!extra) return file;
  throw unreadable(
    extra,
    'The profiles must be in one file. In a workbook, name their sheet, and no other, "profiles".',
  );
}

function readSteps(
  file: TextFile,
  header: ProfileHeader,
  network: Network,
  numbers: NumberReader,
): { scenarios: Scenario[]; notes: string[] } {
  const scenarios: Scenario[] = [];
  const notes = new Warnings();
  const negative = { count: 0, value: 0, place: "" };
  const named = new Set(header.values.filter(({ field }) => field === "demand").map(({ node }) => node));
  const scaled = network.nodes
    .filter((node) => node.type !== "switch")
    .filter((node) => node.demand && !named.has(node));
  header.eachStep((row) => {
    if (isRemark(row, header)) {
      notes.addItem(located(file, "Comments, totals and repeated headers are left out"), `line ${row.line}`);
      return;
    }
    checkWidth(file, row, header.row, header.delimiter);
    const stray = leaveOutUntitled(file, row, header.row, notes).find((cell) => /^[-+\d.,e ]+$/i.test(cell));
    if (stray) {
      const cure = "Name its node in the header, or remove it.";
      throw unreadable(file, `${quote(stray)} stands in a column with no title. ${cure}`, row.line);
    }
    const time = header.times.map((position) => row.cells[position] ?? "").join(" ");
    const scenario: Required<Scenario> = { name: time.trim() || `step ${scenarios.length + 1}`, set: {}, lost: [] };
    for (const column of header.values) {
      const value = readValue(file, row, column, numbers);
      if (!column.node) {
        const factor = column.unit ? value / 100 : value;
        for (const node of scaled) setValue(scenario, node, "demand", tidy((node.demand ?? 0) * factor));
        continue;
      }
      if (value < 0) negative.count++;
      if (value < negative.value)
        Object.assign(negative, { value, place: `${quote(column.node.id)} on line ${column.line ?? row.line}` });
      setValue(scenario, column.node, column.field, Math.max(value, 0));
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

function readValue(file: TextFile, row: Row, column: ValueColumn, numbers: NumberReader): number {
  const { position, node, field, line = row.line } = column;
  const cell = row.cells[position];
  const value = cell ? numbers.read(cell, file, line) : undefined;
  if (value !== undefined && (value >= 0 || (node && field === "demand"))) return value;
  const name = node ? quote(node.id) : "the factor";
  if (!cell) {
    const cause = cell === undefined ? "The row is cut short" : "The cell is empty";
    throw unreadable(file, `There is no value for ${name}. ${cause}; write 0 if that is meant.`, line);
  }
  const complaint = value === undefined ? numbers.complaint(cell) : "is negative, which only a demand may be";
  throw unreadable(file, `${quote(cell)} for ${name} ${complaint}.`, line);
}

function setValue({ set, lost }: Required<Scenario>, { id, type }: Node, field: Field, amount: number): void {
  const value = field === "demand" ? { demand: amount } : { capacity: amount };
  if (type === "source" && field === "capacity" && amount === 0) lost.push(id);
  else if (type === "source" && Object.hasOwn(set, id)) Object.assign(set[id], value);
  // Assigning to this key would set the object's prototype.
  else if (id === "__proto__")
    Object.defineProperty(set, id, { value, enumerable: true, writable: true, configurable: true });
  else set[id] = value;
}
