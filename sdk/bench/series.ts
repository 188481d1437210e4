import { existsSync, readFileSync } from "node:fs";
import { type Network, type Scenario, solveAll } from "gridbalance";
import { families, random } from "../../tools/families.mjs";
import { type Context, median, SHARED } from "./measure.ts";
import { figure, row, table, target } from "./report.ts";

const STEPS = 8760;
const WARM_UP_STEPS = 1500;
const OBERRHEIN = new URL("networks/native/oberrhein-tied.json", SHARED);
const OBERRHEIN_NODES = 362;

function chooseNetwork(seed: number): [string, Network] {
  if (existsSync(OBERRHEIN)) return ["oberrhein-tied.json", JSON.parse(readFileSync(OBERRHEIN, "utf8"))];
  return [`feeder ${OBERRHEIN_NODES}, as oberrhein-tied.json is absent`, families.feeder(OBERRHEIN_NODES, seed)];
}

/** Each sink follows the day and the season, with seeded noise of its own, and stays below its stored demand. */
function* hourlySteps(network: Network, steps: number, seed: number): Generator<Scenario> {
  const noise = random(seed);
  const sinks = network.nodes.filter((node) => node.type === "sink").filter(({ demand }) => demand > 0);
  for (let hour = 0; hour < steps; hour++) {
    const day = 0.75 - 0.25 * Math.cos((2 * Math.PI * (hour - 4)) / 24);
    const season = 0.85 + 0.15 * Math.cos((2 * Math.PI * hour) / STEPS);
    const set: Scenario["set"] & object = Object.create(null);
    for (const { id, demand } of sinks) set[id] = { demand: demand * day * season * (0.8 + 0.2 * noise()) };
    yield { name: `hour ${hour}`, set };
  }
}

/** Includes starting the workers, making the steps and decoding every result. */
async function timeSeries(network: Network, scenarios: Iterable<Scenario>, workers: number): Promise<number> {
  const start = performance.now();
  for await (const result of solveAll(network, scenarios, { objective: "min-max-load", workers })) {
    if ("error" in result) throw result.error;
    if (result.solution.status !== "optimal") throw new Error(`${result.name} ended as "${result.solution.status}".`);
  }
  return (performance.now() - start) / 1000;
}

export async function measureSeries({ seed }: Context): Promise<void> {
  const [name, network] = chooseNetwork(seed);
  const run = (steps: number, workers: number): Promise<number> =>
    timeSeries(network, hourlySteps(network, steps, seed), workers);
  // Otherwise the first run alone would pay for the engine's optimising of the module.
  await run(WARM_UP_STEPS, 1);
  const times: number[][] = [[], []];
  for (let round = 0; round < 5; round++) for (const i of [0, 1]) times[i].push(await run(STEPS, i + 1));
  const [one, two] = times.map(median);
  table("8,760 hourly steps", "Network", "One worker, s", "Two workers, s", "Ratio");
  row(name, ...[one, two, one / two].map(figure));
  target("a year of hourly steps in 30 s", one < 30);
  target("two workers 1.6 times as fast as one", one >= 1.6 * two);
}
