import { execFile } from "node:child_process";
import { getEventListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { solveAll } from "gridbalance";
import { describe, expect, test } from "vitest";
import { endless, pair, root } from "../support/networks.ts";
import { collect, countedSteps } from "./support.ts";

const step = (demand) => ({ name: `${demand}`, set: { p1: { demand } } });
const valuesOf = (results) => results.map(({ solution }) => solution.value);

describe.each([0, 2])("with %i workers", (workers) => {
  const options = { workers };

  test.each([
    ["a generator", countedSteps],
    [
      "an async generator",
      async function* (seen) {
        yield* countedSteps(seen);
      },
    ],
  ])("%s is pulled only a little ahead of the reader, and closed by a break", async (_, source) => {
    const seen = {};
    for await (const { index, solution } of solveAll(pair(1), source(seen), options)) {
      expect(solution.value).toBe((index + 1) / 1000);
      if (index % 300 === 0) await sleep(50);
      expect(seen.pulled - index).toBeLessThanOrEqual(64 * Math.max(workers, 1) + 1);
      if (index === 700) break;
    }
    await expect.poll(() => seen.closed).toBe(true);
  });

  test("a source may wait for the result of its last scenario", async () => {
    let answer: (value: number) => void;
    async function* doubling() {
      for (let load = 0.001; load < 0.01; ) {
        const next = new Promise((resolve) => {
          answer = resolve;
        });
        yield step(2000 * load);
        load = await next;
      }
    }
    const loads = [];
    for await (const { solution } of solveAll(pair(1), doubling(), options)) {
      loads.push(solution.value);
      answer(solution.value);
    }
    expect(loads).toEqual([0.002, 0.004, 0.008, 0.016]);
  });

  test("a break does not wait for a source that has stalled", async () => {
    async function* stalling() {
      yield step(1);
      await new Promise(() => undefined);
    }
    const results = solveAll(pair(1), stalling(), options);
    expect((await results.next()).value.solution.value).toBe(0.001);
    expect((await results.return()).done).toBe(true);
  });

  test("a source's own error comes after the results before it", async () => {
    function* failing() {
      yield* [step(1), step(2)];
      throw new Error("bad row");
    }
    const results = solveAll(pair(1), failing(), options);
    expect(valuesOf([(await results.next()).value, (await results.next()).value])).toEqual([0.001, 0.002]);
    await expect(results.next()).rejects.toThrow("bad row");
  });

  test("the network is read at the call, and each scenario as it is pulled", async () => {
    function* reusing() {
      for (const scenario = step(1); scenario.set.p1.demand < 4; scenario.set.p1.demand++) yield scenario;
    }
    const network = pair(1);
    const results = solveAll(network, reusing(), options);
    network.nodes[0].capacity = 1;
    expect(valuesOf(await collect(results))).toEqual([0.001, 0.002, 0.003]);
  });

  test("no scenarios give no results, and leave no listener", async () => {
    const { signal } = new AbortController();
    expect(await collect(solveAll(pair(1), [], { workers, signal }))).toEqual([]);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  test("progress names its scenario, and an abort ends a long solve with its reason", async () => {
    const long = endless();
    const controller = new AbortController();
    const reports = [];
    const onProgress = (report) => {
      reports.push(report);
      controller.abort("enough");
    };
    const all = { ...long.options, workers, onProgress, signal: controller.signal };
    await expect(collect(solveAll(long.network, [null, { name: "long" }], all))).rejects.toBe("enough");
    expect(reports).toEqual([{ index: 1, value: expect.any(Number), bound: expect.any(Number) }]);
    await expect(solveAll(long.network, [], all).next()).rejects.toBe("enough");
  });

  test("an abort drops the results that were ready", async () => {
    const controller = new AbortController();
    const seen = {};
    const results = solveAll(pair(1), countedSteps(seen), { workers, signal: controller.signal });
    await results.next();
    await sleep(100);
    controller.abort("enough");
    await expect.poll(() => seen.closed).toBe(true);
    await expect(results.next()).rejects.toBe("enough");
  });

  test("an error thrown by onProgress ends the batch", async () => {
    const long = endless();
    const all = { ...long.options, workers, onProgress: () => JSON.parse("{") };
    await expect(collect(solveAll(long.network, [{ name: "long" }], all))).rejects.toThrow(SyntaxError);
  });

  test("the time limit holds for each scenario, and slow ones keep their order", async () => {
    const long = endless();
    const scenarios = Array.from({ length: 5 }, (_, i) => ({ name: `${i}` }));
    const results = await collect(solveAll(long.network, scenarios, { ...long.options, workers, timeLimit: 60 }));
    expect(results.map(({ index, name }) => [index, name])).toEqual(scenarios.map(({ name }, i) => [i, name]));
    for (const { solution } of results) expect(solution.status).toMatch(/stopped|unknown/);
  });
});

test.each([
  ["a break during long solves", `for await (const _ of solveAll(network, [null, {}, {}], options)) break;`],
  [
    "an abort",
    `await solveAll(network, [{}], { ...options, signal: AbortSignal.timeout(300) }).next().catch(() => 0);`,
  ],
  ["an abandoned batch", `await solveAll(network, Array(999).fill({}), { ...options, workLimit: 10 }).next();`],
])("the process ends by itself after %s", async (_, code) => {
  const long = endless();
  const script = `import { solveAll } from "gridbalance";
    const [network, options] = ${JSON.stringify([long.network, { ...long.options, workers: 2 }])};
    ${code} console.log("done");`;
  const run = promisify(execFile)(process.execPath, ["--input-type=module"], {
    cwd: root,
    timeout: 60_000,
  });
  run.child.stdin.end(script);
  const { stdout, stderr } = await run;
  expect([stdout, stderr]).toEqual(["done\n", ""]);
});
