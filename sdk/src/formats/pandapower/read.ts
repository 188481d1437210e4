import type { GridReading } from "../grid/draft.ts";
import type { Warnings } from "../messages.ts";
import { BranchReader } from "./branches.ts";
import { Context } from "./context.ts";
import { addEquivalents } from "./equivalents.ts";
import { addInjections, addVoltageDependence } from "./injections.ts";
import type { Net, Row } from "./net.ts";

const DC_TABLES = "bus_dc line_dc load_dc source_dc vsc b2b_vsc bi_vsc vsc_stacked vsc_bipolar".split(" ");
const COMPENSATORS = ["svc", "ssc"];

/** Tables on a bus that are read, have a warning of their own, or change no power flow. */
const ACCOUNTED_FOR = new Set([
  ...["load", "asymmetric_load", "motor", "sgen", "asymmetric_sgen", "storage", "gen", "ext_grid"],
  ...["line", "impedance", "tcsc", "switch", "shunt", "ward", "xward", "dcline", "measurement"],
  ...DC_TABLES,
  ...COMPENSATORS,
]);

export function readPandapower(net: Net, warnings: Warnings): GridReading {
  const context = new Context(net, warnings);
  const { draft } = context;
  addInjections(context);
  new BranchReader(context).read();
  addEquivalents(context);
  draft.electrical(() => addVoltageDependence(context));
  warnOfTheRest(context);
  return draft.finish();
}

function warnOfTheRest({ net, draft: { warnings, gridWarnings } }: Context): void {
  const working = (tables: string[]): Row[] =>
    tables.flatMap((table) => net.rows(table)).filter((row) => row.inService);
  const unknown = net
    .tableNames()
    .filter((name) => !ACCOUNTED_FOR.has(name) && !/^(_|res_)/.test(name))
    .filter((name) => net.declaresColumn(name, "bus") || net.declaresColumn(name, "from_bus"));
  for (const { id } of working(DC_TABLES)) warnings.addItem("The DC grid and its converters are left out", id);
  for (const row of working(unknown))
    warnings.addItem("Elements of an unknown kind are left out", row.id, row.power("p"));
  for (const { id } of working(COMPENSATORS)) gridWarnings.addItem("Static var compensators are left out", id);
  for (const { id } of working(["controller"])) {
    warnings.addItem("Controllers are not run, so the stored values are used", id);
  }
}
