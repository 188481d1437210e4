// Measures the figures of docs/workers.md: the HTTP handler's CPU time, and the module's memory at the default limits.
// It runs in Node, which has the same JavaScript engine as Workers and, unlike them, a clock. Run ./build.sh first.
import { createSolver } from "gridbalance";
import { createHandler, DEFAULT_LIMITS } from "gridbalance/cloudflare";
import { families, nearTie } from "../tools/families.mjs";

const handler = createHandler();
const { maxNodes, workLimit, memoryLimit } = DEFAULT_LIMITS;

async function cpuTime(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function request(network, options) {
  const body = JSON.stringify({ network, options });
  return async () => {
    const response = await handler(new Request("http://localhost/solve", { method: "POST", body }));
    if (!response.ok) throw new Error(await response.text());
    await response.arrayBuffer();
  };
}

const TIES = 200;

function withTies({ nodes, edges }) {
  const ties = Array.from({ length: TIES }, (_, i) => ({ id: `tie${i}`, type: "switch", open: true }));
  const ends = ties.flatMap(({ id }, i) =>
    [nodes[37 * i], nodes.at(-1 - 41 * i)].map((end) => ({ from: end.id, to: id })),
  );
  return { nodes: [...nodes, ...ties], edges: [...edges, ...ends] };
}

await new Response("Loads Node's own fetch classes, which Workers have built in.").text();
console.log(`First request: ${(await cpuTime(request(families.feeder(100)))).toFixed(0)} ms`);
for (const size of [100, 1000, 10_000, maxNodes]) {
  for (const objective of ["min-max-load", "min-load-reserve"]) {
    const [send, times] = [request(families.feeder(size), { objective }), []];
    for (let i = 0; i < 5 + 20_000 / size; i++) times.push(await cpuTime(send));
    console.log(`feeder ${size}, ${objective}: ${times.sort((a, b) => a - b)[times.length >> 1].toFixed(1)} ms`);
  }
}

// One instance takes them all, as in a Worker.
const solver = await createSolver();
const exact = { objective: "min-load-reserve", epsilon: 0, fractions: true, workLimit, memoryLimit };
const hardest = [
  ...["feeder", "path", "slack", "community"].map((family) => [family, families[family](maxNodes), exact]),
  ["nearTie", nearTie(maxNodes / 2 - 1, 0), exact],
  ["feeder with ties chosen", withTies(families.feeder(maxNodes - TIES)), { ...exact, ties: "choose" }],
  ["feeder by rounded-flow", families.feeder(maxNodes), { ...exact, epsilon: 0.1, method: "rounded-flow" }],
];
for (const [name, network, options] of hardest) {
  let status;
  const time = await cpuTime(async () => ({ status } = await solver.solve(network, options)));
  console.log(
    `${name}, at the limits: ${status}, ${time.toFixed(0)} ms, ${(solver.memoryBytes() / 2 ** 20).toFixed(0)} MB`,
  );
}
