import Ajv from "ajv/dist/2020.js";
import { solve } from "gridbalance";
import { createHandler } from "gridbalance/cloudflare";
import { describe, expect, test } from "vitest";
import { FLOW_RULES, PLAN_RULES } from "../../src/core/grid/options.ts";
import { EVALUATE_RULES, SOLVE_RULES } from "../../src/core/network/options.ts";
import { endless, figure1, networkCalls, pair, readJson } from "../support/networks.ts";

const ORIGIN = "https://app.example";
const good = JSON.stringify({ network: figure1() });

function call(options, path, init) {
  return createHandler(options)(
    new Request(`https://worker.example${path}`, { method: "POST", duplex: "half", ...init }),
  );
}

async function expectRefusal(pending, status, code, message) {
  const response = await pending;
  expect([response.status, await response.json()]).toMatchObject([
    status,
    { error: { code, message: expect.stringMatching(message) } },
  ]);
  return response;
}

describe("bodies", () => {
  test.each([
    [/empty/, undefined],
    [/not valid JSON/, good.slice(0, -1)],
    [/not UTF-8/, new Uint8Array([0x1f, 0x8b, 0x08])],
    [/nested more than 64/, `{"network":${"[".repeat(64)}${"]".repeat(64)}}`],
    [/must be { network, options }, but it is null/, "null"],
    [/the key "nodes", but must be { network, options }/, JSON.stringify(figure1())],
  ])("400: %s", (message, body) => expectRefusal(call({}, "/solve", { body }), 400, "invalid-request", message));

  test("a byte-order mark, and brackets and quotes inside text, are fine", async () => {
    const network = { ...figure1(), note: `\\"${"[{".repeat(100)}\\`, more: "[".repeat(100) };
    expect((await call({}, "/solve", { body: `\ufeff${JSON.stringify({ network })}` })).status).toBe(200);
  });

  test("the limit on bytes is exact", async () => {
    expect((await call({ maxBodyBytes: good.length }, "/solve", { body: good })).status).toBe(200);
    await expectRefusal(call({ maxBodyBytes: good.length - 1 }, "/solve", { body: good }), 413, "too-large", /bytes/);
  });

  test("an endless body is cut off, whatever length it claims", async () => {
    const body = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(100).fill(32)) });
    const pending = call({ maxBodyBytes: 1000 }, "/solve", { body, headers: { "content-length": "10" } });
    await expectRefusal(pending, 413, "too-large", /1,000 bytes/);
  });

  test("a body of nothing but empty objects is not parsed", async () => {
    const body = JSON.stringify(Array(300).fill({}));
    await expectRefusal(call({ maxBodyBytes: 1000 }, "/solve", { body }), 413, "too-large", /50 objects/);
  });
});

describe("limits", () => {
  test("nodes and edges", async () => {
    expect((await call({ maxNodes: 8 }, "/solve", { body: good })).status).toBe(200);
    await expectRefusal(call({ maxNodes: 7 }, "/evaluate", { body: good }), 413, "too-large", /7 nodes/);
    const body = JSON.stringify({ network: { ...pair(1), edges: figure1().edges } });
    await expectRefusal(call({ maxNodes: 2 }, "/solve", { body }), 413, "too-large", /4 edges/);
  });

  test("a caller can lower the work limit, but not turn it off", async () => {
    const { network, options } = endless();
    const ask = (workLimit) =>
      call({ workLimit: 1e6 }, "/solve", { body: JSON.stringify({ network, options: { ...options, workLimit } }) });
    expect(await (await ask(0)).json()).toEqual(await solve(network, { ...options, workLimit: 0 }));
    for (const workLimit of [null, -1, "1e99"]) await expectRefusal(ask(workLimit), 400, "invalid-option", /workLimit/);
  });
});

test("a request cannot carry a stopSignal", async () => {
  const body = JSON.stringify({ network: figure1(), options: { stopSignal: { aborted: true } } });
  await expectRefusal(call({}, "/solve", { body }), 400, "invalid-option", /stopSignal/);
});

test("a caller cannot raise the memory limit", async () => {
  const { network, options } = endless();
  const body = JSON.stringify({ network, options: { ...options, memoryLimit: 4000 } });
  const response = await call({ memoryLimit: 1, workLimit: 2 ** 50 }, "/solve", { body });
  expect(await response.json()).toEqual(await solve(network, { ...options, memoryLimit: 1 }));
});

test("routes and methods", async () => {
  await expectRefusal(call({}, "/", { body: good }), 404, "not-found", /POST \/solve/);
  await expectRefusal(call({ basePath: "/api" }, "/solve", { body: good }), 404, "not-found", /POST \/api\/solve/);
  expect((await call({ basePath: "/api" }, "/api/solve", { body: good })).status).toBe(200);
  const response = await expectRefusal(call({}, "/solve", { method: "PUT" }), 405, "method-not-allowed", /takes POST/);
  expect(response.headers.get("allow")).toBe("POST, OPTIONS");
});

test("a token must match in full", async () => {
  const ask = (authorization) =>
    call({ token: "abc" }, "/solve", { body: good, headers: authorization && { authorization } });
  expect((await ask("bearer abc")).status).toBe(200);
  for (const header of [undefined, "abc", "Basic abc", "Bearer ", "Bearer ab", "Bearer abd", "Bearer abcabc"]) {
    const response = await expectRefusal(ask(header), 401, "unauthorized", /Authorization/);
    expect(response.headers.get("www-authenticate")).toBe("Bearer");
  }
});

test("CORS is off by default, and a preflight needs no token", async () => {
  const preflight = (cors, origin) =>
    call({ cors, token: "abc" }, "/solve", { method: "OPTIONS", headers: { origin } });
  const allowed = async (cors, origin) => (await preflight(cors, origin)).headers.get("access-control-allow-origin");
  expect(await allowed(undefined, ORIGIN)).toBeNull();
  expect(await allowed(ORIGIN, `${ORIGIN}.org`)).toBeNull();
  expect(await allowed(["http://localhost:5173", ORIGIN], ORIGIN)).toBe(ORIGIN);
  expect(await allowed("*", ORIGIN)).toBe("*");
  const response = await preflight(ORIGIN, ORIGIN);
  expect(response.status).toBe(204);
  expect(response.headers.get("access-control-allow-headers")).toContain("authorization");
});

test("any page may ask whether it is allowed, with no token", async () => {
  const ask = async (cors) => {
    const response = await call({ cors, token: "abc" }, "/cors", { method: "GET", headers: { origin: ORIGIN } });
    return [response.headers.get("access-control-allow-origin"), await response.json()];
  };
  expect(await ask(undefined)).toEqual(["*", { allowed: false }]);
  expect(await ask("https://other.example")).toEqual(["*", { allowed: false }]);
  expect(await ask(ORIGIN)).toEqual([ORIGIN, { allowed: true }]);
});

test.each([
  [{ token: "" }, /token/],
  [{ token: "top secret" }, /no spaces\.$/],
  [{ cors: `${ORIGIN}/` }, /no slash/],
  [{ maxNode: 5 }, /Did you mean "maxNodes"/],
  [{ workLimit: 0 }, /above 0/],
])("the setting %j is refused at once", (options, message) => expect(() => createHandler(options)).toThrow(message));

describe("the schemas", () => {
  const [openApi, networkSchema] = [readJson("dist/openapi.json"), readJson("dist/network.schema.json")];
  const gridSchema = readJson("dist/grid.schema.json");
  const ajv = new Ajv({ strict: false })
    .addSchema(openApi, "openapi.json")
    .addSchema(gridSchema, "grid.schema.json")
    .addSchema(networkSchema, "network.schema.json");
  const faults = (name, value) => (ajv.validate(`openapi.json#/components/schemas/${name}`, value) ? null : ajv.errors);

  test("are served", async () => {
    expect(await (await call({}, "/openapi.json", { method: "GET" })).json()).toEqual(openApi);
    expect(await (await call({}, "/network.schema.json", { method: "GET" })).json()).toEqual(networkSchema);
    expect(await (await call({}, "/grid.schema.json", { method: "GET" })).json()).toEqual(gridSchema);
  });

  test("describe real requests and their answers", async () => {
    for (const [method, network, second, third] of networkCalls()) {
      const isSolve = method === "solve";
      const body = isSolve ? { network, options: second } : { network, orientation: second, options: third };
      expect(faults(isSolve ? "SolveRequest" : "EvaluateRequest", body)).toBeNull();
      const response = await call({}, `/${method}`, { body: JSON.stringify(body) });
      expect(faults(response.ok ? (isSolve ? "Solution" : "Evaluation") : "Failure", await response.json())).toBeNull();
    }
  });

  test("describe requests on a grid, and every key of their answers", async () => {
    const closed = JSON.parse(JSON.stringify(openApi), (_, part) =>
      part?.type === "object" ? { additionalProperties: false, ...part } : part,
    );
    const strict = new Ajv({ strict: false }).addSchema(closed, "closed.json");
    const grid = readJson("cases/town.json");
    const collapsing = { ...grid, loads: grid.loads.map((load) => ({ ...load, p: 50 * load.p })) };
    const actions = [{ id: "West-Mill", action: "open", switches: ["Mill S1"] }];
    for (const [route, request, answer, body] of [
      ["/flow", "FlowRequest", "PowerFlow", { grid, options: { actions } }],
      ["/flow", "FlowRequest", "PowerFlow", { grid: collapsing }],
      ["/plan", "PlanRequest", "Plan", { grid, options: { maxActions: 4, workLimit: 1e6 } }],
      ["/plan", "PlanRequest", "Plan", { grid, options: { lost: ["T-West", "Harbour-Ferry"], workLimit: 1e6 } }],
      ["/plan", "PlanRequest", "Plan", { grid: collapsing, options: { workLimit: 1e6 } }],
    ]) {
      expect(faults(request, body)).toBeNull();
      const response = await call({}, route, { body: JSON.stringify(body) });
      strict.validate(`closed.json#/components/schemas/${answer}`, await response.json());
      expect(strict.errors).toBeNull();
    }
  });

  test("list the options that JSON can carry", () => {
    const { signal, stopSignal, onProgress, ...solveRules } = SOLVE_RULES;
    expect(Object.keys(openApi.components.schemas.SolveOptions.properties)).toEqual(Object.keys(solveRules));
    const carried = ({ signal, stopSignal, onProgress, ...rules }) => Object.keys(rules);
    expect(Object.keys(openApi.components.schemas.EvaluateOptions.properties)).toEqual(carried(EVALUATE_RULES));
    expect(Object.keys(openApi.components.schemas.FlowOptions.properties)).toEqual(carried(FLOW_RULES));
    expect(Object.keys(openApi.components.schemas.PlanOptions.properties)).toEqual(carried(PLAN_RULES));
  });

  test("agree with the solver on each field of each kind of node", async () => {
    for (const index of [0, 2, 5]) {
      for (const key of ["type", "label", "x", "capacity", "demand", "open", "outOfService", "mine"]) {
        for (const value of [undefined, null, -1, 0, 5, "5", true, false]) {
          const network = figure1();
          network.nodes[index][key] = value;
          const accepted = await solve(network).then(Boolean, () => false);
          expect(ajv.validate("network.schema.json", network), `nodes[${index}].${key} = ${value}`).toBe(accepted);
        }
      }
    }
  });
});
