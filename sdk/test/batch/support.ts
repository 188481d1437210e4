import { cpSync } from "node:fs";
import { join } from "node:path";
import { solve } from "gridbalance";
import { afterAll, beforeAll } from "vitest";
import { random } from "../../../tools/families.mjs";
import { checkout, Project } from "../support/project.ts";
import { startWorker } from "../support/workerd.ts";

export async function collect(results) {
  const all = [];
  for await (const result of results) all.push(result);
  return all;
}

export const withErrorsAsData = (results) =>
  results.map(({ error, ...rest }) => ({ ...rest, error: error && { ...error, message: error.message } }));

/** What a scenario means, written on the network itself and apart from the SDK's patches. */
export function applied(network, { lost = [], set = {} }) {
  const nodes = network.nodes.map((stored) => {
    const node = { ...stored, ...(Object.hasOwn(set, stored.id) && set[stored.id]) };
    const isLost = lost.includes(node.id);
    const isOff = node.type === "source" && (isLost || node.capacity === 0);
    if (isOff) return { id: node.id, type: "sink", demand: node.demand ?? 0 };
    return isLost ? { ...node, outOfService: true } : node;
  });
  return { ...network, nodes };
}

export async function oneByOne(network, scenarios, options) {
  const results = [];
  for (const [index, scenario] of scenarios.entries()) {
    results.push({ index, name: scenario.name, solution: await solve(applied(network, scenario), options) });
  }
  return results;
}

export function randomScenarios(network, count, seed) {
  const r = random(seed);
  return Array.from({ length: count }, (_, i) => {
    const lost = network.nodes.filter(({ type }) => type !== "sink" && r() < 0.04).map(({ id }) => id);
    const changes = network.nodes
      .filter(() => r() < 0.3)
      .map(({ id, type, demand, capacity = 100 }) => {
        if (type === "sink") return [id, { demand: demand * r() }];
        return [id, { capacity: r() < 0.05 ? 0 : capacity * (0.8 + r()) }];
      });
    return { name: `case ${i}`, lost, set: Object.fromEntries(changes) };
  });
}

/** Steps for `pair(1)`, without end. `seen` tells how far they were pulled, and whether they were closed. */
export function* countedSteps(seen) {
  try {
    for (seen.pulled = 1; ; seen.pulled++) yield { name: "step", set: { p1: { demand: seen.pulled % 1000 } } };
  } finally {
    seen.closed = true;
  }
}

export function deepFreeze(value) {
  for (const part of Object.values(value)) if (typeof part === "object") deepFreeze(part);
  return Object.freeze(value);
}

/** A user's project that has a copy of the built package. */
export function projectWith(files) {
  const project = new Project();
  project.write(files);
  for (const part of ["package.json", "dist"]) {
    cpSync(join(checkout, part), project.path(`node_modules/gridbalance/${part}`), { recursive: true });
  }
  return project;
}

/** Runs a script in workerd for the tests of a file. The result has its `url` once they start. */
export function workerForTests(script) {
  const worker = {};
  let project;
  beforeAll(async () => {
    project = projectWith({
      "service/worker.js": script,
      "service/wrangler.toml": 'name = "test"\nmain = "worker.js"\ncompatibility_date = "2026-04-01"\n',
    });
    Object.assign(worker, await startWorker(project, "service"));
  });
  afterAll(async () => {
    await worker.close?.();
    project?.remove();
  });
  return worker;
}

/** Two sources, and three sinks in a line between them, with a closed switch and an open tie. */
export function tiedLine() {
  const nodes = [
    { id: "west", type: "source", capacity: 10 },
    { id: "a", type: "sink", demand: 1 },
    { id: "ab", type: "switch" },
    { id: "b", type: "sink", demand: 2 },
    { id: "tie", type: "switch", open: true },
    { id: "c", type: "sink", demand: 4 },
    { id: "east", type: "source", capacity: 10 },
  ];
  return { nodes, edges: nodes.slice(1).map(({ id }, i) => ({ from: nodes[i].id, to: id })) };
}
