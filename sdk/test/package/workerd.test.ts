import { cpSync, readFileSync } from "node:fs";
import * as sdk from "gridbalance";
import { DEFAULT_LIMITS } from "gridbalance/cloudflare";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { families } from "../../../tools/families.mjs";
import { lattice } from "../../bench/awkward-grids.ts";
import { crampedModule } from "../support/cramped.ts";
import { commonCalls, figure1, meshed, pair } from "../support/networks.ts";
import { Project } from "../support/project.ts";
import { runCalls } from "../support/run-calls.js";
import { startWorker } from "../support/workerd.ts";

let project;
beforeAll(async () => {
  project = await Project.withTarball();
  for (const folder of ["template", "own"]) {
    cpSync(project.path("node_modules/gridbalance/dist/worker-template"), project.path(folder), { recursive: true });
  }
});
afterAll(() => project?.remove());

describe("a user's own Worker, with the clock stopped as it is in production", () => {
  let worker;
  beforeAll(async () => {
    project.write({
      "own/run-calls.js": readFileSync(new URL("../support/run-calls.js", import.meta.url)),
      "own/cramped.wasm": crampedModule(16),
      "own/worker.js": `
        import * as sdk from "gridbalance";
        import { createHandler } from "gridbalance/cloudflare";
        import cramped from "./cramped.wasm";
        import { runCalls } from "./run-calls.js";

        performance.now = () => 0;
        Date.now = () => 0;
        const limited = createHandler({ workLimit: 2000 });
        export default {
          async fetch(request) {
            const { pathname } = new URL(request.url);
            if (pathname === "/solve") return limited(request);
            const solver = pathname === "/cramped" ? await sdk.createSolver({ wasm: cramped }) : sdk;
            return new Response(await runCalls(solver, await request.json()));
          },
        };`,
    });
    worker = await startWorker(project, "own");
  });
  afterAll(() => worker?.close());
  // workerd drops an idle connection, which this thread does not notice while it solves.
  const headers = { connection: "close" };
  const post = async (path, body) =>
    (await fetch(worker.url + path, { method: "POST", headers, body: JSON.stringify(body) })).text();
  const [network, options] = [families.slack(3000), { objective: "min-load-reserve" }];

  test("gives the common results", async () => {
    expect(await post("/", commonCalls())).toBe(await runCalls(sdk, commonCalls()));
  });

  test("keeps a time limit", async () => {
    const calls = [0.1, 60_000].map((timeLimit) => ["solve", network, { ...options, timeLimit }]);
    const [cut, whole] = JSON.parse(await post("/", calls));
    expect(cut.status).toMatch(/^(stopped|unknown)$/);
    expect(whole.status).toMatch(/^(optimal|within-epsilon)$/);
  });

  test("keeps the handler's work limit, which a caller cannot raise", async () => {
    const expected = await sdk.solve(network, { ...options, workLimit: 2000 });
    expect(expected.status).toMatch(/^(stopped|unknown)$/);
    expect(JSON.parse(await post("/solve", { network, options: { ...options, workLimit: 1e15 } }))).toEqual(expected);
  });

  test("keeps both limits with ties chosen, and a far time limit adds no work", async () => {
    const [tied, choose] = [meshed(200, 20), { ...options, ties: "choose" }];
    const capped = JSON.parse(await post("/solve", { network: tied, options: choose }));
    const calls = [1, 1e9].map((timeLimit) => ["solve", tied, { ...choose, timeLimit }]);
    const [text, whole] = await Promise.all([post("/", calls), sdk.solve(tied, { ...choose, timeLimit: 1e9 })]);
    const [cut, far] = JSON.parse(text);
    expect(far).toEqual(whole);
    for (const { status, value = Infinity } of [cut, capped]) {
      expect(status).toMatch(/^(stopped|unknown)$/);
      expect(value).toBeGreaterThan(whole.value);
    }
  });

  test("outlives a trap", async () => {
    const huge = { nodes: Array.from({ length: 300_000 }, (_, i) => ({ id: `${i}`, type: "switch" })), edges: [] };
    const calls = [huge, figure1()].map((each) => ["solve", each]);
    expect(JSON.parse(await post("/cramped", calls))).toMatchObject([{ error: { code: "too-large" } }, { value: 0.7 }]);
  });
});

describe("the template, as it is shipped", () => {
  let worker;
  beforeAll(async () => {
    worker = await startWorker(project, "template", { TOKEN: "sesame", CORS_ORIGINS: ["https://app.example"] });
  });
  afterAll(() => worker?.close());

  async function send(path, body, { method = "POST", token = "sesame" } = {}) {
    const headers = { authorization: `Bearer ${token}`, origin: "https://app.example" };
    const response = await fetch(worker.url + path, {
      method,
      headers,
      body: typeof body === "object" ? JSON.stringify(body) : body,
    });
    expect(response.headers.get("access-control-allow-origin")).toBe("https://app.example");
    return [response.status, await response.json()];
  }

  test("lowers the losses of a lattice of 100 × 100", async () => {
    const grid = lattice(100, "closed", "open");
    const [status, plan] = await send("/plan", { grid, options: { objective: "min-losses" } });
    expect([status, plan.error]).toEqual([200, undefined]);
    expect(plan.value).toBeLessThan(plan.before.losses / 2);
  }, 120_000);

  test("500 requests, 20 at a time with bad ones mixed in, each get their own answer", async () => {
    const refusal = (status, code, more) => [status, { error: { code, ...more } }];
    const solved = async (network, options) => [
      await send("/solve", { network, options }),
      [200, await sdk.solve(network, options)],
    ];
    const kinds = [
      (i) => solved(pair(i)),
      async (i) => [
        await send("/solve", { network: pair(-i) }),
        refusal(400, "invalid-network", { nodes: [`p-${i}`] }),
      ],
      (i) => solved(families.feeder(200, i), { objective: "min-load-reserve" }),
      async (i) => [await send("/solve", `{"network": ${i}`), refusal(400, "invalid-request")],
      async (i) => [
        await send("/evaluate", { network: pair(i), orientation: pair(i).edges }),
        [200, { maxLoad: i / 1000 }],
      ],
      async () => [await send("/solve", "[".repeat(100_000)), refusal(400, "invalid-request")],
      (i) => solved(pair(1000 + i)),
      async () => [await send("/solve", undefined, { method: "GET" }), refusal(405, "method-not-allowed")],
      async (i) => [await send("/solve", { network: pair(i) }, { token: "guess" }), refusal(401, "unauthorized")],
    ];
    const oversized = async () => [
      await send("/solve", " ".repeat(DEFAULT_LIMITS.maxBodyBytes + 1)),
      refusal(413, "too-large"),
    ];

    let [sent, answered] = [0, 0];
    const client = async () => {
      while (sent < 500) {
        const i = ++sent;
        const [actual, expected] = await (i % 50 === 0 ? oversized : kinds[i % kinds.length])(i);
        expect(actual, `request ${i}`).toMatchObject(expected);
        answered++;
      }
    };
    await Promise.all(Array.from({ length: 20 }, client));
    expect(answered).toBe(500);
  });

  test("solves Figure 1, and a network of the largest size", async () => {
    expect(await send("/solve", { network: figure1() })).toMatchObject([200, { value: 0.7 }]);
    const network = families.feeder(DEFAULT_LIMITS.maxNodes);
    expect(await send("/solve", { network })).toMatchObject([200, { status: "optimal" }]);
  });
});
