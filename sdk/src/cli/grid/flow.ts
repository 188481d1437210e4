import { type PowerFlowOptions, powerFlow } from "gridbalance";
import { writeFlowCsv } from "gridbalance/formats";
import type { Command } from "../command.ts";
import { EXIT } from "../exit.ts";
import { OUTPUT, optionsOf, READING } from "../flags.ts";
import { warn } from "../input.ts";
import { printCsv, printJson, printPage, tell } from "../terminal/output.ts";
import { LIMITS, OUTAGE } from "./flags.ts";
import { addFlow } from "./flow-report.ts";
import { loadGrid } from "./input.ts";

export const flowCommand: Command = {
  name: "flow",
  usage: "FILE...",
  summary: "compute a grid's AC power flow: voltages, loadings, losses and violations",
  groups: [LIMITS, OUTAGE, READING, OUTPUT],
  examples: [
    "flow grid.json",
    'flow grid.json --lost "line 12" --min-voltage 0.95',
    "flow case33bw.m --csv > flow.csv",
  ],
  statuses: "0 every limit is kept, 1 one is broken or the power flow does not converge, 2 bad input",

  async run(files, values): Promise<void> {
    const { grid } = await loadGrid(files, values);
    const options = optionsOf<PowerFlowOptions>([LIMITS, OUTAGE], values);
    const flow = await powerFlow(grid, options);
    warn(flow.warnings, values);
    process.exitCode = flow.violations.length === 0 ? EXIT.solved : EXIT.infeasible;
    if (values.json) return printJson(flow);
    if (values.csv) {
      if (flow.converged) return printCsv(writeFlowCsv(grid, flow));
      for (const { message } of flow.violations) tell("error", message);
      return;
    }
    return printPage(values.all, (page) => addFlow(page, grid, flow, options));
  },
};
