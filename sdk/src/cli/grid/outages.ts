import { outageScenarios, type PlanOptions, planAll, powerFlow } from "gridbalance";
import { writeCsv } from "gridbalance/formats";
import { worstFirst } from "gridbalance/report";
import { BATCH_OUTPUT, BY_PLAN, SPREADING, spreadingOf } from "../batch/flags.ts";
import { watched } from "../batch/run.ts";
import type { Command } from "../command.ts";
import { recordStatus } from "../exit.ts";
import { optionsOf, READING } from "../flags.ts";
import { warn } from "../input.ts";
import { printCsv, printJsonList, printPage } from "../terminal/output.ts";
import { LIMITS, OUTAGE, PLANNING } from "./flags.ts";
import { describeViolations } from "./flow-report.ts";
import { loadGrid } from "./input.ts";
import { CSV_HEADER, csvRow, jsonRecord, type Outage, outageOf } from "./outage.ts";
import { addOutages } from "./outages-report.ts";

export const plannedOutagesCommand: Command = {
  name: "outages --plan",
  usage: "FILE...",
  summary: "lose each line, transformer and grid connection in turn, restore supply, and list the worst first",
  groups: [BY_PLAN, PLANNING, LIMITS, OUTAGE, SPREADING, READING, BATCH_OUTPUT],
  examples: [
    "outages grid.json --plan",
    "outages grid.json --plan --max-actions 3 --utilization 120% --csv > outages.csv",
  ],
  statuses: "0 every outage has a plan, 1 one is infeasible, 2 bad input, 3 one stopped with no plan",

  async run(files, values): Promise<void> {
    const options = { ...optionsOf<PlanOptions>([PLANNING, LIMITS, OUTAGE], values), ...spreadingOf(values) };
    const { grid } = await loadGrid(files, values);
    // A limit that is broken as stored is broken in most outages too, which would mislead.
    const intact = await powerFlow(grid, optionsOf([LIMITS, OUTAGE], values));
    warn(intact.warnings, values);
    if (intact.violations.length > 0) warn([`Even with no outage: ${describeViolations(intact)}.`], values);

    const scenarios = outageScenarios(grid).filter(({ name }) => !options.lost?.includes(name));
    const rows: (Outage & { json: string })[] = [];
    for await (const result of watched((settings) => planAll(grid, scenarios, settings), {
      scenarios,
      options,
      values,
    })) {
      rows.push({ ...outageOf(result), json: values.json ? jsonRecord(result, values.all === true) : "" });
    }
    rows.sort(worstFirst).forEach(recordStatus);
    if (values.json) return printJsonList(rows.map(({ json }) => json));
    if (values.csv) return printCsv(writeCsv([CSV_HEADER, ...rows.map(csvRow)]));
    return printPage(values.all, (page) => addOutages(page, rows, intact));
  },
};
