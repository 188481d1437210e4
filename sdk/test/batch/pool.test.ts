// The pool on real threads, through a host that counts them and can end one.
import { Worker } from "node:worker_threads";
import { solveAll } from "gridbalance";
import { expect, test } from "vitest";
import { families } from "../../../tools/families.mjs";
import { batchCalls } from "../../src/batch/run.ts";
import { nodePause } from "../../src/hosts/node-pause.ts";
import { crampedModule, moduleBytes } from "../support/cramped.ts";
import { endless, pair, root } from "../support/networks.ts";
import { collect } from "./support.ts";

const module = await WebAssembly.compile(moduleBytes());

function watchedHost({ script = "dist/node-worker.mjs", isDeadly = () => false } = {}) {
  const host = {
    started: 0,
    alive: 0,
    pause: nodePause,
    cores: () => 3,
    prefersWorker: () => false,
    load: async () => module,
    spawn(onMessage, onFailure) {
      host.started++;
      host.alive++;
      const worker = new Worker(new URL(script, root), { execArgv: [] });
      worker.on("message", onMessage).on("error", onFailure);
      worker.on("exit", () => {
        host.alive--;
        onFailure(new Error("The thread ended."));
      });
      const terminate = () => worker.terminate();
      return { terminate, post: (message) => (isDeadly(message) ? terminate() : worker.postMessage(message)) };
    },
  };
  return host;
}

const long = endless();
const slowBatch = (host, options) =>
  collect(batchCalls(host).solveAll(long.network, Array(8).fill({}), { ...long.options, timeLimit: 100, ...options }));

test("a small batch starts no worker, and no more start than there are scenarios", async () => {
  const host = watchedHost();
  expect(await collect(batchCalls(host).solveAll(pair(1), [{}]))).toHaveLength(1);
  expect(host.started).toBe(0);
  expect(await collect(batchCalls(host).solveAll(pair(1), [{}], { workers: 8 }))).toHaveLength(1);
  expect(host.started).toBe(1);
});

test("a long batch starts a worker for each core, and ends them", async () => {
  const host = watchedHost();
  expect(await slowBatch(host)).toHaveLength(8);
  expect(host.started).toBe(3);
  await expect.poll(() => host.alive, { timeout: 30_000 }).toBe(0);
});

test("workers that cannot start matter only if they were asked for", async () => {
  const host = watchedHost({ script: "dist/missing.js" });
  expect((await slowBatch(host)).filter(({ solution }) => solution)).toHaveLength(8);
  expect(host.started).toBe(3);
  await expect(slowBatch(host, { workers: 2 })).rejects.toThrow(/missing/);
});

test("a scenario that ends its thread fails alone", async () => {
  const host = watchedHost({ isDeadly: ({ chunk }) => chunk?.patches.some((patch) => patch[2] === 40) });
  const scenarios = Array.from({ length: 100 }, (_, demand) => ({ set: { p1: { demand } } }));
  const results = await collect(batchCalls(host).solveAll(pair(1), scenarios, { workers: 2 }));
  expect(results.map(({ solution, error }) => solution?.value ?? error.message)).toEqual(
    scenarios.map((_, i) => (i === 40 ? "The thread ended." : i / 1000)),
  );
});

test.each([0, 1])("a scenario that crashes the module fails alone, with %i workers", async (workers) => {
  const quick = { lost: long.network.nodes.filter(({ type }) => type === "source").map(({ id }) => id) };
  const options = { ...long.options, workers, wasm: crampedModule(32) };
  const results = await collect(solveAll(long.network, [quick, {}, quick], options));
  expect(results.map(({ solution, error }) => solution?.status ?? error.code)).toEqual([
    "infeasible",
    "too-large",
    "infeasible",
  ]);
});

test("fewer scenarios are pulled ahead where the network is large", async () => {
  let pulled = 0;
  const source = { [Symbol.iterator]: () => ({ next: () => ({ value: { name: `${++pulled}` } }) }) };
  const results = solveAll(families.feeder(50_000), source, { workers: 0, workLimit: 1 });
  await results.next();
  await results.return();
  expect(pulled).toBeLessThanOrEqual(6);
});
