import { outageScenarios, type Scenario } from "gridbalance";
import { hasImpedances, writeCsv } from "gridbalance/formats";
import { networkWith, worstFirst } from "gridbalance/report";
import { BATCH_OUTPUT, BY_PLAN, SPREADING, spreadingOf } from "../batch/flags.ts";
import type { Command } from "../command.ts";
import { recordStatus, UsageError } from "../exit.ts";
import { shortPercent } from "../figures.ts";
import { READING } from "../flags.ts";
import { warn } from "../input.ts";
import { printCsv, printJsonList, printPage, tell } from "../terminal/output.ts";
import { freeHintForBatch } from "./alternatives.ts";
import { solveBatch } from "./batch.ts";
import { addOutcomes, addTally } from "./batch-report.ts";
import { CHANGING, SOLVING, TRACING } from "./flags.ts";
import { addTiesHint } from "./hints.ts";
import { loadCheckedNetwork } from "./input.ts";
import { networkOptionsOf } from "./options.ts";
import { isAnswered, type Outcome } from "./outcome.ts";
import { csvHeader, csvRow, jsonRecord } from "./records.ts";

const USE_PLAN = "This leaves the file's impedances out. Add --plan to restore supply under an AC power flow.";

export const outagesCommand: Command = {
  name: "outages",
  usage: "FILE...",
  summary: "lose each source and each closed switch in turn, and list the worst first",
  groups: [BY_PLAN, SOLVING, CHANGING, TRACING, SPREADING, READING, BATCH_OUTPUT],
  examples: [
    "outages grid.json --sharing none --ties choose --time-limit 100ms",
    "outages grid.json --csv > outages.csv",
  ],

  async run(files, values): Promise<void> {
    const spreading = spreadingOf(values);
    if ((values.trace || values.traceTo) && !values.json)
      throw new UsageError("outages gives a trace only with --json.");
    const { network, grid } = await loadCheckedNetwork(files, values);
    const asked = networkOptionsOf(values, network);
    const options = { ...asked, ...spreading };
    const pointsToPlan = grid !== undefined && hasImpedances(grid);
    if (pointsToPlan && (values.json || values.csv) && !values.quiet) tell("hint", USE_PLAN);
    // A network that fails as it is fails in every outage, which would mislead. So it is solved as well.
    const scenarios = [...outageScenarios(networkWith(network, asked)), { name: "no outage" }];
    const rows: (Outcome & { json: string })[] = [];
    for await (const [result, outcome] of solveBatch(network, { scenarios, options, values })) {
      rows.push({ ...outcome, json: values.json ? jsonRecord(result, values.all === true) : "" });
    }
    const intact = rows.pop();
    if (intact?.status === "infeasible")
      warn([`The network is infeasible even with no outage. ${intact.message}`], values);

    const cases = rows.map((row, i): [Scenario, Outcome] => [scenarios[i], row]);
    rows.sort(worstFirst).forEach(recordStatus);
    if (values.json) return printJsonList(rows.map(({ json }) => json));
    const header = csvHeader(options);
    if (values.csv) return printCsv(writeCsv([header, ...rows.map((row) => csvRow(row, header))]));
    const hint = await freeHintForBatch(network, cases, asked, "outage");
    return printPage(values.all, (page) => {
      addTally(page, rows, "outage");
      if (intact && isAnswered(intact))
        page.say(`With no outage, the highest load is ${shortPercent(intact.maxLoad)}.`);
      if (pointsToPlan) page.say(USE_PLAN, "cyan");
      addOutcomes(page, rows, "lost", options.objective);
      addTiesHint(page, network, options, "restore supply after an outage");
      if (hint) page.hint(hint);
    });
  },
};
