import type { Grid } from "../grid/grid.ts";
import type { TextFile, Warnings } from "../messages.ts";
import { addBranches } from "./branches.ts";
import { Buses } from "./buses.ts";
import { Net } from "./frames.ts";
import { addInjections } from "./injections.ts";

/** Tables that draw or carry active power and have no place in the model, with the columns that hold that power. */
const LEFT_OUT: [table: string, heading: string, powers: string[]][] = [
  ["ward", "Ward equivalents are left out", ["ps", "pz"]],
  ["xward", "Extended ward equivalents are left out", ["ps", "pz"]],
  ["dcline", "DC lines are left out", ["p"]],
  ...["bus_dc", "line_dc", "load_dc", "source_dc", "vsc", "b2b_vsc", "bi_vsc", "vsc_stacked", "vsc_bipolar"].map(
    (table): [string, string, string[]] => [table, "The DC grid and its converters are left out", []],
  ),
];

/** Tables on a bus that are read, or that have no active power. */
const ACCOUNTED_FOR = new Set([
  ...["load", "asymmetric_load", "motor", "sgen", "asymmetric_sgen", "storage", "gen", "ext_grid"],
  ...["line", "impedance", "tcsc", "switch", "shunt", "svc", "ssc", "measurement"],
]);

export function readPandapower(file: TextFile, json: unknown, warnings: Warnings): Grid {
  const net = new Net(file, json);
  const buses = new Buses(net, warnings);
  const grid: Grid = { buses: buses.inService, branches: [], supplies: [], staticGenerators: [] };
  addInjections(grid, net, buses, warnings);
  addBranches(grid, net, buses, warnings);
  warnOfTheRest(net, warnings);
  return grid;
}

function warnOfTheRest(net: Net, warnings: Warnings): void {
  const unknown = net
    .tableNames()
    .filter(
      (name) => !ACCOUNTED_FOR.has(name) && !/^(_|res_)/.test(name) && !LEFT_OUT.some(([table]) => table === name),
    )
    .filter((name) => net.declaresColumn(name, "bus") || net.declaresColumn(name, "from_bus"))
    .map((name): [string, string, string[]] => [name, "Elements of an unknown kind are left out", ["p"]]);
  for (const [table, heading, powers] of [...LEFT_OUT, ...unknown]) {
    for (const row of net.rows(table).filter(({ inService }) => inService)) {
      const power = powers.reduce((sum, stem) => sum + (row.power(stem) ?? 0), 0);
      warnings.addItem(heading, row.id, power);
    }
  }
  for (const row of net.rows("shunt")) {
    const power = (row.power("p") ?? 0) * (row.number("step") ?? 1);
    if (row.inService && power !== 0) warnings.addItem("The active power of shunts is left out", row.id, power);
  }
  for (const row of net.rows("controller").filter(({ inService }) => inService)) {
    warnings.addItem("Controllers are not run, so the stored values are used", row.id);
  }
}
