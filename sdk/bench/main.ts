import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { createSolver } from "gridbalance";
import { families } from "../../tools/families.mjs";
import { measureBatchMemory } from "./batch-memory.ts";
import { drawChart } from "./chart.ts";
import { measureCommunity } from "./community.ts";
import { measureFlow } from "./flow.ts";
import { measureCrossing, measureGrowth, measureMillion, measurePrecision } from "./growth.ts";
import { measureHandler } from "./handler.ts";
import { compareWithHighs } from "./highs.ts";
import { measureMemory, measureTimeLimits } from "./limits.ts";
import { type Context, OBJECTIVES, solveTime } from "./measure.ts";
import { measurePaperScheme } from "./paper.ts";
import { PEER_PARTS, racePeers } from "./peers/race.ts";
import { measureOutages, measurePlans } from "./plan.ts";
import { measurePlanLimits } from "./plan-limits.ts";
import { finish } from "./report.ts";
import { measureSeries } from "./series.ts";
import { measureTieLimits, measureTies } from "./ties.ts";

const SECTIONS: Record<string, (context: Context) => Promise<void>> = {
  // First, since its ratio of large to small comes out higher in a process that has held a million nodes.
  flow: measureFlow,
  async highs(context) {
    const comparisons = await compareWithHighs(context);
    if (values.chart) writeFileSync(values.chart, drawChart(comparisons));
  },
  growth: measureGrowth,
  million: measureMillion,
  precision: measurePrecision,
  crossing: measureCrossing,
  memory: measureMemory,
  "time-limits": measureTimeLimits,
  community: measureCommunity,
  ties: measureTies,
  "tie-limits": measureTieLimits,
  series: measureSeries,
  "batch-memory": measureBatchMemory,
  handler: measureHandler,
  plan: measurePlans,
  "plan-limits": measurePlanLimits,
  outages: measureOutages,
  paper: measurePaperScheme,
  peers: (context) => racePeers(context, values.only),
};
/** `peers` needs Python, so it runs only when it is named. */
const USUAL = Object.keys(SECTIONS).filter((name) => name !== "peers");

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    chart: { type: "string" },
    only: { type: "string", multiple: true },
    help: { type: "boolean" },
  },
});
const seed = Number(values.seed);
const isKnownPart = (part: string): boolean => positionals.includes("peers") && PEER_PARTS.includes(part);
const isSound = positionals.every((name) => Object.hasOwn(SECTIONS, name)) && (values.only ?? []).every(isKnownPart);
if (values.help || !Number.isInteger(seed) || !isSound) {
  console.error(`./build.sh bench [${Object.keys(SECTIONS).join("|")}]... [--seed N] [--chart FILE.svg]`);
  console.error(`./build.sh bench peers [--only ${PEER_PARTS.join("|")}]...`);
  process.exit(values.help ? 0 : 2);
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0].model}, seed ${seed}.`);
const solver = await createSolver();
// V8 optimises the module only once it has run for a while.
for (const objective of OBJECTIVES) await solveTime(solver, families.feeder(1000, seed), { objective });
for (const name of positionals.length > 0 ? positionals : USUAL) await SECTIONS[name]({ solver, seed });
solver.dispose();
finish();
