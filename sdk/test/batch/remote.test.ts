import { setTimeout as sleep } from "node:timers/promises";
import { outageScenarios, solveAll } from "gridbalance";
import { describe, expect, onTestFinished, test } from "vitest";
import { families } from "../../../tools/families.mjs";
import { figure1, LOAD_OBJECTIVES, meshed, pair, readJson } from "../support/networks.ts";
import { faults, startProxy } from "./proxy.ts";
import { collect, countedSteps, randomScenarios, tiedLine, withErrorsAsData, workerForTests } from "./support.ts";

const token = "test-token";
const WORKER = `
  import { solveAll } from "gridbalance";
  import { createHandler } from "gridbalance/cloudflare";
  const handle = createHandler({ token: "${token}", maxNodes: 500 });
  export default {
    async fetch(request, env) {
      if (new URL(request.url).pathname !== "/batch") return handle(request);
      const results = [];
      const [network, scenarios, options] = await request.json();
      if (options.remote?.binding) options.remote.binding = env[options.remote.binding];
      try {
        for await (const result of solveAll(network, scenarios, options)) results.push(result);
      } catch (error) {
        return Response.json(error.message);
      }
      return Response.json(results);
    },
  };`;

const worker = workerForTests(WORKER);

async function proxied(faultOf) {
  const proxy = await startProxy(worker.url, faultOf);
  onTestFinished(proxy.close);
  return proxy;
}

const remoteBatch = (network, scenarios, remote, options) =>
  collect(solveAll(network, scenarios, { ...options, remote: { token, ...remote } }));
const steps = (count) => Array.from({ length: count }, (_, i) => ({ name: `${i}`, set: { p1: { demand: 100 + i } } }));
const hasDemand = (body, demand) => body.includes(`"demand":${demand}}`);

const network = families.feeder(60);
const good = [...outageScenarios(network), ...randomScenarios(network, 30, 2)];

describe("workerd gives the results of a local batch", () => {
  test.each(LOAD_OBJECTIVES)("for %s, with bad scenarios too", async (objective) => {
    const rated = network.nodes.find(({ type }) => type === "switch").id;
    const scenarios = [
      { lost: ["nowhere"] },
      { set: { n0: { capacity: 1e200 } } },
      { set: { [rated]: { capacity: Infinity } } },
      ...good,
    ];
    const options = { objective, fractions: true, timeLimit: Infinity, signal: new AbortController().signal };
    const local = await collect(solveAll(network, scenarios, options));
    expect(local.filter(({ error }) => error)).toHaveLength(2);
    const remote = await remoteBatch(network, scenarios, { url: worker.url }, options);
    expect(withErrorsAsData(remote)).toStrictEqual(withErrorsAsData(local));
  });

  test.each([{ refine: true }, { sharing: "free" }])("for a community, with %j", async (more) => {
    const base = readJson("cases/community.json");
    const scenarios = [{ lost: ["grid"] }, { lost: ["Ash 6 roof"] }, ...randomScenarios(base, 10, 3)];
    const options = {
      ...{ ...more, backup: ["grid", "Ash 6 roof"], fixed: [{ from: "grid", to: "busbar" }], trace: true },
      ...{ lost: ["Ash 2 roof"], set: { "Ash 2 roof": { demand: 2 }, "Ash 10 roof": { demand: 1 } } },
    };
    const local = await collect(solveAll(base, scenarios, options));
    expect(local.filter(({ solution }) => solution.supplies).length).toBeGreaterThan(5);
    expect(await remoteBatch(base, scenarios, { url: worker.url }, options)).toStrictEqual(local);
  });

  test("with ties chosen, within the search's default budget", async () => {
    const [base, scenarios, options] = [
      meshed(200, 20),
      [{ name: "as stored" }],
      { ties: "choose", objective: "min-load-reserve" },
    ];
    const local = await collect(solveAll(base, scenarios, options));
    expect(local[0].solution.status).toBe("stopped");
    expect(await remoteBatch(base, scenarios, { url: worker.url }, options)).toStrictEqual(local);
  });

  test("with ties chosen, proved or stopped by the same limits", async () => {
    const options = { ties: "choose", workLimit: 5000, memoryLimit: 16 };
    const statuses = [];
    for (const base of [tiedLine(), meshed(60, 8)]) {
      const scenarios = outageScenarios(base).slice(0, 8);
      const local = await collect(solveAll(base, scenarios, options));
      expect(await remoteBatch(base, scenarios, { url: worker.url }, options)).toStrictEqual(local);
      statuses.push(...local.map(({ solution }) => solution.status));
    }
    expect(statuses).toEqual(expect.arrayContaining(["optimal", "stopped"]));
  });

  test("when requests fail, hang or break off, and are retried", async () => {
    const all = [faults.reset, faults.hang, faults.stall, faults.cut, ...[429, 500, 503].map((n) => faults.status(n))];
    const left = [...all, ...all];
    const proxy = await proxied((_, number) => number % 3 === 0 && left.shift());
    const remote = await remoteBatch(network, good, { url: proxy.url, timeout: 1500, retries: 8 });
    expect(remote).toStrictEqual(await collect(solveAll(network, good)));
    expect(left).toEqual([]);
    expect(proxy.requests.length).toBeGreaterThanOrEqual(1 + good.length + 2 * all.length);
  });

  test("when the batch itself runs in workerd", async () => {
    const inside = async (options) => {
      const body = JSON.stringify([network, good, options]);
      return (await fetch(`${worker.url}/batch`, { method: "POST", body })).json();
    };
    const local = await collect(solveAll(network, good));
    expect(await inside({})).toEqual(local);
    expect(await inside({ remote: { url: (await proxied()).url, token } })).toEqual(local);
    expect(await inside({ remote: { binding: "SELF", token } })).toEqual(local);
    expect(await inside({ workers: 2 })).toMatch(/no worker threads/);
  });
});

test.each(["/", "/solve", "/solve/"])("the address may end in %s", async (ending) => {
  const [{ solution }] = await remoteBatch(figure1(), [{}], { url: new URL(worker.url + ending) });
  expect(solution.value).toBe(0.7);
});

test("labels and the user's own keys are not sent", async () => {
  const proxy = await proxied();
  const labelled = {
    ...pair(1),
    nodes: pair(1).nodes.map((node) => ({ ...node, label: "private", owner: "private" })),
  };
  await remoteBatch(labelled, [{ name: "private" }], { url: proxy.url });
  expect(proxy.requests.map(({ body }) => body.includes("private"))).toEqual([false, false]);
});

test("no more requests are open than concurrency allows, and a break ends them", async () => {
  const proxy = await proxied((body) => !hasDemand(body, 1) && faults.hang);
  const seen = {};
  for await (const _ of solveAll(pair(1), countedSteps(seen), { remote: { url: proxy.url, token, concurrency: 4 } })) {
    await expect.poll(() => proxy.requests.length, { timeout: 30_000 }).toBe(6);
    await sleep(100);
    break;
  }
  await expect.poll(() => proxy.open, { timeout: 30_000 }).toBe(0);
  expect([proxy.requests.length, proxy.mostOpen]).toEqual([6, 4]);
  expect(seen).toEqual({ pulled: 4 * 16 + 1, closed: true });
});

test("an abort ends the wait for a retry", async () => {
  const proxy = await proxied(() => faults.status(503, { "retry-after": "600" }));
  const batch = remoteBatch(pair(1), steps(3), { url: proxy.url }, { signal: AbortSignal.timeout(500) });
  await expect(batch).rejects.toMatchObject({ name: "TimeoutError" });
  expect(proxy.requests.length).toBeLessThanOrEqual(1);
});

test("retries back off, and obey Retry-After", async () => {
  const answers = [faults.status(500), faults.status(500), faults.status(429, { "retry-after": "2" })];
  const proxy = await proxied(() => answers.shift());
  await remoteBatch(pair(1), [], { url: proxy.url });
  const times = proxy.requests.map(({ time }) => time);
  for (const [i, least] of [120, 245, 1990].entries()) expect(times[i + 1] - times[i]).toBeGreaterThan(least);
});

test.each([
  [/answered 503, on the last of 2 tries/, 2, faults.status(503)],
  [/could not be reached/, 2, faults.reset],
  [/gave no answer in 1500 ms/, 2, faults.hang],
  [/answered 400/, 1, faults.status(400)],
  [/answered 413/, 1, faults.status(413)],
])("a scenario whose requests keep failing spoils no other: %s", async (message, tries, fault) => {
  const proxy = await proxied((body) => hasDemand(body, 101) && fault);
  const timeout = fault === faults.hang ? 1500 : undefined;
  const results = await remoteBatch(pair(1), steps(3), { url: proxy.url, retries: 1, timeout });
  expect(results.map(({ solution, error }) => solution?.value ?? error.message)).toEqual([
    0.1,
    expect.stringMatching(message),
    0.102,
  ]);
  expect(proxy.requests.filter(({ body }) => hasDemand(body, 101))).toHaveLength(tries);
});

describe("a fault of the whole batch rejects after one request", () => {
  test.each([
    [/refused access \(401\). Check the token/, "remote.token", { token: "wrong" }],
    [/Give the Worker's token/, "remote.token", { token: undefined }],
    [/\/api\/solve answered with 404/, "remote.url", { path: "/api?key=secret" }],
    [/200 and no solution/, "remote.url", { fault: faults.status(200) }],
    [/a redirect/, "remote.url", { fault: faults.status(307, { location: "/elsewhere" }) }],
    [/could not be reached/, "remote.url", { fault: faults.reset, retries: 0 }],
    [/must not be negative/, "nodes[1].demand", { base: pair(-1) }],
    [/at most 500 nodes/, "nodes", { base: families.feeder(501) }],
  ])("%s", async (message, place, { fault, path = "", base = pair(1), ...remote }) => {
    const proxy = await proxied(() => fault);
    const error = await remoteBatch(base, steps(20), { url: proxy.url + path, ...remote }).catch((thrown) => thrown);
    expect(error).toMatchObject({ path: place, message: expect.stringMatching(message) });
    expect(error.message).not.toMatch(/secret|wrong|test-token/);
    expect(proxy.requests).toHaveLength(1);
  });
});

test("a rating of NaN is not sent as no limit", async () => {
  const base = { ...pair(1), edges: [{ from: "s1", to: "p1", capacity: NaN }] };
  await expect(remoteBatch(base, [], { url: worker.url })).rejects.toMatchObject({ path: "edges[0].capacity" });
});

test.each([
  [/seems to be down/, faults.status(503), 15],
  [/refused access/, faults.status(401), 5],
])("a service that stops part way ends the batch: %s", async (message, fault, requests) => {
  const proxy = await proxied((_, number) => number > 3 && fault);
  const values = [];
  const options = { remote: { url: proxy.url, token, concurrency: 1, retries: 0 } };
  const batch = async () => {
    for await (const { solution } of solveAll(pair(1), steps(100), options)) if (solution) values.push(solution.value);
  };
  await expect(batch()).rejects.toThrow(message);
  expect([values, proxy.requests.length]).toEqual([[0.1, 0.101, 0.102], requests]);
});

test("many failing scenarios do not end the batch while the service answers", async () => {
  const proxy = await proxied((body) => !hasDemand(body, 1) && !hasDemand(body, 129) && faults.status(503));
  const results = await remoteBatch(pair(1), steps(30), { url: proxy.url, retries: 0 });
  expect(results.map(({ solution }) => solution?.value)).toEqual([...Array(29).fill(undefined), 0.129]);
});
