// A year of hourly steps, on one worker and on two. As a command: node sdk/bench/series.mjs
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { solveAll } from "gridbalance";
import { families, random } from "../../tools/families.mjs";

const STEPS = 8760;
const WARM_UP_STEPS = 1500;
const OBERRHEIN = new URL("../../../shared/networks/native/oberrhein-tied.json", import.meta.url);
const OBERRHEIN_NODES = 362;

function chooseNetwork() {
  if (existsSync(OBERRHEIN)) return ["oberrhein-tied.json", JSON.parse(readFileSync(OBERRHEIN, "utf8"))];
  const name = `a generated feeder of ${OBERRHEIN_NODES} nodes (oberrhein-tied.json was not found)`;
  return [name, families.feeder(OBERRHEIN_NODES)];
}

/** Each sink follows the day and the season, with seeded noise of its own, and stays below its stored demand. */
export function* hourlySteps(network, steps) {
  const noise = random(1);
  const sinks = network.nodes.filter(({ type, demand }) => type === "sink" && demand > 0);
  for (let hour = 0; hour < steps; hour++) {
    const day = 0.75 - 0.25 * Math.cos((2 * Math.PI * (hour - 4)) / 24);
    const season = 0.85 + 0.15 * Math.cos((2 * Math.PI * hour) / STEPS);
    const set = Object.create(null);
    for (const { id, demand } of sinks) set[id] = { demand: demand * day * season * (0.8 + 0.2 * noise()) };
    yield { name: `hour ${hour}`, set };
  }
}

/** Includes starting the workers, making the steps and decoding every result. */
async function timeSeries(network, steps, workers) {
  const options = { objective: "min-max-load", workers };
  const start = performance.now();
  let proved = 0;
  for await (const { solution, error } of solveAll(network, hourlySteps(network, steps), options)) {
    if (error) throw error;
    if (solution.status === "optimal") proved++;
  }
  if (proved !== steps) throw new Error(`Only ${proved} of ${steps} steps were proved optimal.`);
  return performance.now() - start;
}

export async function measureSeries() {
  const [name, network] = chooseNetwork();
  // Otherwise the first run alone would pay for the engine's optimising of the module.
  await timeSeries(network, WARM_UP_STEPS, 1);
  const oneWorkerMs = await timeSeries(network, STEPS, 1);
  const twoWorkersMs = await timeSeries(network, STEPS, 2);
  return { network: name, steps: STEPS, oneWorkerMs, twoWorkersMs };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await measureSeries());
