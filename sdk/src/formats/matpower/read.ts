import type { Bus, Grid } from "../grid/grid.ts";
import { located, type TextFile, unreadable, type Warnings } from "../messages.ts";
import { Case, type CaseRow } from "./case.ts";

const REFERENCE = 3;
const ISOLATED = 4;

/** The bus with a number, and its type. The bus is undefined where it is isolated. */
type FindBus = (number: number, row: CaseRow<never>) => { bus: Bus | undefined; type: number };

/** Fields that MATPOWER and its relatives add for elements that carry or draw active power. */
const LEFT_OUT = ["dcline", "storage", "switch", "busdc", "branchdc", "convdc", "dcbus", "bus3p", "load3p", "gen3p"];

export function readMatpower(file: TextFile, warnings: Warnings): Grid {
  const mpc = new Case(file);
  warnIfCutShort(file, warnings);
  const grid: Grid = { buses: [], branches: [], supplies: [], staticGenerators: [] };
  const { findBus, references } = addBuses(grid, mpc, warnings);
  if (grid.buses.length === 0) throw unreadable(file, "The case has no bus in service.");
  if (addGenerators(grid, mpc, findBus, warnings) === 0) {
    for (const bus of references)
      grid.supplies.push({ id: `grid at ${bus.id}`, bus, gridConnection: true, maximum: undefined });
  }
  addBranches(grid, mpc, findBus);
  for (const field of LEFT_OUT.filter((name) => mpc.has(name))) {
    warnings.addItem("Fields that have no place in the model are left out", `mpc.${field}`);
  }
  return grid;
}

/** A case that has lost its last statements still reads, but with its kilowatts taken for megawatts. */
function warnIfCutShort(file: TextFile, warnings: Warnings): void {
  const { text } = file;
  const lastLine = text.slice(text.lastIndexOf("\n") + 1).trim();
  if (text.includes("MVAr below") && !/\.bus ?\([^=\n]{0,80}=/.test(text)) {
    const message = "A comment says that the loads are converted to MW below, but no statement does that.";
    warnings.add(located(file, `${message} The file may be cut short, and its loads may still be in kW.`));
  } else if (!/^$|[%#]|([;\]}]|end|endfunction|return)$/.test(lastLine)) {
    warnings.add(located(file, "The last statement has no semicolon or line end. The file may be cut short."));
  }
}

function addBuses(grid: Grid, mpc: Case, warnings: Warnings): { findBus: FindBus; references: Bus[] } {
  const rows = mpc.rows("bus", { BUS_I: 1, BUS_TYPE: 2, PD: 3, GS: 5 });
  const names = mpc.texts("bus_name");
  const byNumber = new Map<number, ReturnType<FindBus>>();
  const references: Bus[] = [];
  for (const { BUS_I: number, BUS_TYPE: type, PD: demand, GS: shunt, row, error } of rows) {
    if (byNumber.has(number)) throw error(`the bus number ${number} is used a second time.`);
    const id = `bus ${number}`;
    const label = names.length === rows.length ? names[row - 1].trim().replace(/\s+/g, " ") : undefined;
    const bus = type === ISOLATED ? undefined : { id, label, loads: [demand] };
    byNumber.set(number, { bus, type });
    if (!bus) {
      warnings.addItem("Isolated buses (type 4) are left out, with all that is connected to them", id, demand);
      continue;
    }
    grid.buses.push(bus);
    if (type === REFERENCE) references.push(bus);
    if (shunt !== 0) warnings.addItem("The active power of shunts (Gs) is left out", id, shunt);
  }
  const findBus: FindBus = (number, { error }) => {
    const found = byNumber.get(number);
    if (!found) throw error(`there is no bus ${number} in mpc.bus.`);
    return found;
  };
  return { findBus, references };
}

/** Returns how many generators the case lists. */
function addGenerators(grid: Grid, mpc: Case, findBus: FindBus, warnings: Warnings): number {
  const rows = mpc.rows("gen", { GEN_BUS: 1, GEN_STATUS: 8, PMAX: 9 }, "PMAX");
  const generators = rows.map((row) => ({ ...row, ...findBus(row.GEN_BUS, row) }));
  const powered = new Set(
    generators.filter(({ GEN_STATUS, PMAX }) => GEN_STATUS > 0 && PMAX > 0).map(({ bus }) => bus),
  );
  for (const { bus, type, row, GEN_STATUS: status, PMAX: maximum } of generators) {
    const id = `gen ${row}`;
    const gridConnection = type === REFERENCE;
    if (!bus || status <= 0) warnings.addItem("Generators out of service are left out", id);
    else if (maximum > 0 || (gridConnection && !powered.has(bus))) {
      // The only generator of a reference bus supplies it whatever its Pmax, which a power flow never reads.
      powered.add(bus);
      grid.supplies.push({ id, label: `${id} at ${bus.label || bus.id}`, bus, gridConnection, maximum });
    } else warnings.addItem("Generators with no Pmax above 0 (condensers and dispatchable loads) are left out", id);
  }
  return rows.length;
}

function addBranches(grid: Grid, mpc: Case, findBus: FindBus): void {
  for (const row of mpc.rows("branch", { F_BUS: 1, T_BUS: 2, RATE_A: 6, TAP: 9, BR_STATUS: 11 }, "RATE_A")) {
    const [from, to] = [findBus(row.F_BUS, row).bus, findBus(row.T_BUS, row).bus];
    if (row.RATE_A < 0) throw row.error(`the rating rateA must be 0 or more, but is ${row.RATE_A}.`);
    if (!from || !to) continue;
    grid.branches.push({
      id: `branch ${row.F_BUS}-${row.T_BUS}`,
      from,
      to,
      kind: row.TAP === 0 ? "line" : "transformer",
      rating: row.RATE_A || Infinity,
      state: row.BR_STATUS > 0 ? "closed" : "open",
    });
  }
}
