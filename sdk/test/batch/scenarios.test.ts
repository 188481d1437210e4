import { existsSync, readFileSync } from "node:fs";
import { GridbalanceError, outageScenarios, solveAll } from "gridbalance";
import { readNetwork } from "gridbalance/formats";
import { describe, expect, test } from "vitest";
import { families } from "../../../tools/families.mjs";
import { arcs, figure1, LOAD_OBJECTIVES, pair } from "../support/networks.ts";
import { collect, deepFreeze, oneByOne, randomScenarios, tiedLine } from "./support.ts";

describe("a batch equals solving the changed networks one by one", () => {
  const network = deepFreeze(families.feeder(60));
  const scenarios = deepFreeze([...outageScenarios(network), ...randomScenarios(network, 150, 1)]);

  test.each([undefined, 0, 1, 3])("with workers: %s", async (workers) => {
    const results = await collect(solveAll(network, scenarios, Object.freeze({ workers })));
    expect(results).toStrictEqual(await oneByOne(network, scenarios));
    expect(new Set(results.map(({ solution }) => solution.status))).toEqual(new Set(["optimal", "infeasible"]));
  });

  test.each(LOAD_OBJECTIVES)("for %s", async (objective) => {
    const options = { objective, sharing: "none", epsilon: 0, utilization: 0.9, fractions: true };
    const some = scenarios.slice(0, 40);
    expect(await collect(solveAll(network, some, options))).toStrictEqual(await oneByOne(network, some, options));
  });
});

test("a role in the grid spares no source and no closed switch its outage", () => {
  const network = figure1();
  const roles = { s1: "connection", s2: "generator", w1: "spare" };
  for (const node of network.nodes) node.gridRole = roles[node.id];
  expect(outageScenarios(network)).toEqual(outageScenarios(figure1()));
});

test("the outages of case70da.m start with its two sources", ({ skip }) => {
  const file = new URL("../../../../shared/networks/matpower/case70da.m", import.meta.url);
  skip(!existsSync(file), "../shared/networks is absent");
  const [first, second] = outageScenarios(readNetwork(readFileSync(file)).network);
  expect([first.lost, second.lost]).toEqual([["gen 1"], ["gen 2"]]);
});

test("outages are each source, then each closed switch", () => {
  const network = figure1();
  expect(outageScenarios(network)).toEqual(["s1", "s2", "w1", "w2", "w3"].map((id) => ({ name: id, lost: [id] })));
  network.nodes.reverse();
  network.nodes.find(({ id }) => id === "w1").open = true;
  network.nodes.find(({ id }) => id === "w3").outOfService = true;
  expect(outageScenarios(network).map(({ name }) => name)).toEqual(["s2", "s1", "w2"]);
  expect(() => outageScenarios({ nodes: [] })).toThrow(/edges must be an array/);
});

test("with ties chosen, a tie makes up for a loss, and what is lost stays out", async () => {
  const scenarios = [...outageScenarios(tiedLine()), { name: "both", lost: ["west", "tie"] }];
  const results = await collect(solveAll(tiedLine(), scenarios, { ties: "choose", sharing: "none" }));
  const closeTie = [{ id: "tie", action: "close" }];
  expect(results.map(({ name, solution }) => [name, solution.value ?? solution.status, solution.actions])).toEqual([
    ["west", 0.7, closeTie],
    ["east", 0.7, closeTie],
    ["ab", 0.6, closeTie],
    ["both", "infeasible", undefined],
  ]);
});

test("a source is off if it is lost or its capacity is 0, and a loss outweighs a change", async () => {
  const scenarios = [
    { lost: ["s1"] },
    { set: { s1: { capacity: 0 } } },
    { lost: ["s1", "s1"], set: { s1: { capacity: 5 } } },
  ];
  const results = await collect(solveAll(pair(1), scenarios));
  for (const { solution } of results) expect(solution.conflict).toMatchObject({ cause: "cut-off", demand: 1 });
  expect(results.map(({ name }) => name)).toEqual(["scenario 1", "scenario 2", "scenario 3"]);
});

test("ids may be the names of an object's own workings", async () => {
  const ids = ["__proto__", "constructor", "toString"];
  const network = {
    nodes: [{ id: "s", type: "source", capacity: 10 }, ...ids.map((id) => ({ id, type: "sink", demand: 1 }))],
    edges: ids.map((to) => ({ from: "s", to })),
  };
  const scenarios = ids.map((id) => ({ name: id, set: { [id]: { demand: 3 } } }));
  expect((await collect(solveAll(network, scenarios))).map(({ solution }) => solution.value)).toEqual([0.5, 0.5, 0.5]);
});

test.each([
  [/"nowhere", but no node has that id/, "lost[0]", { lost: ["nowhere"] }],
  [/Did you mean "p1"/, 'set["P1 "]', { set: { "P1 ": { demand: 1 } } }],
  [/"__proto__", but no node/, 'set["__proto__"]', JSON.parse('{ "set": { "__proto__": { "demand": 1 } } }')],
  [/plain object/, "set", { set: { __proto__: { demand: 1 } } }],
  [/plain object/, "set", { set: new Map([["p1", { demand: 1 }]]) }],
  [/but it is an array/, "set", { set: [] }],
  [/"w1" is a switch. Set its capacity/, 'set["w1"].demand', { set: { w1: { demand: 1 } } }],
  [/"p1" is a sink. Set its demand/, 'set["p1"].capacity', { set: { p1: { capacity: 1 } } }],
  [/only sources and switches can be lost/, "lost[1]", { lost: ["s1", "p1"] }],
  [/an array of ids/, "lost", { lost: "s1" }],
  [/as text, but it is 3/, "lost[0]", { lost: [3] }],
  [/Did you mean "lost"/, "lose", { lose: ["s1"] }],
  [/must be "name", "lost" or "set"/, "outages", { outages: ["s1"] }],
  [/Did you mean "demand"/, 'set["p1"].demnad', { set: { p1: { demnad: 1 } } }],
  [/such as { demand: 1 }, but it is 4/, 'set["p1"]', { set: { p1: 4 } }],
  [/0 or more, but it is -1/, 'set["p1"].demand', { set: { p1: { demand: -1 } } }],
  [/but it is missing/, 'set["p1"].demand', { set: { p1: { demand: undefined } } }],
  [/but it is the text "4"/, 'set["p1"].demand', { set: { p1: { demand: "4" } } }],
  [/but it is NaN/, 'set["w1"].capacity', { set: { w1: { capacity: NaN } } }],
  [/but it is Infinity/, 'set["s1"].capacity', { set: { s1: { capacity: Infinity } } }],
  [/"p1".*outside the range/, expect.stringMatching(/demand$/), { set: { p1: { demand: 1e200 } } }],
  [/name must be text/, "name", { name: 7 }],
  [/A scenario must be .*, but it is null/, undefined, null],
])("a bad scenario spoils no other: %s", async (message, path, scenario) => {
  const good = { name: "good" };
  const [before, bad, after] = await collect(solveAll(figure1(), [good, scenario, good]));
  expect(bad).toStrictEqual({ index: 1, name: "scenario 2", error: expect.any(GridbalanceError) });
  expect([bad.error.code, bad.error.path]).toEqual(["invalid-network", path]);
  expect(bad.error.message).toMatch(message);
  expect(before.solution.status).toBe("optimal");
  expect(after.solution).toEqual(before.solution);
});

describe("faults of the whole batch reject before any scenario is pulled", () => {
  const untouched = { [Symbol.iterator]: () => expect.unreachable() };
  const loop = { ...figure1(), edges: [...figure1().edges, ...arcs("p1>p3")] };
  const url = "http://127.0.0.1/";

  test.each([
    [/nodes must be an array/, {}],
    [/must not be negative/, pair(-1)],
    [/loop/, loop],
  ])("network: %s", async (message, network) => {
    for (const workers of [0, 1]) {
      const error = { code: "invalid-network", message: expect.stringMatching(message) };
      await expect(solveAll(network, untouched, { workers }).next()).rejects.toMatchObject(error);
    }
  });

  test.each([
    [/Did you mean "workers"/, "worker", { worker: 2 }],
    [/whole number/, "workers", { workers: 1.5 }],
    [/epsilon must be/, "epsilon", { epsilon: 1 }],
    [/such as { url, token }/, "remote", { remote: url }],
    [/needs a url/, "remote.url", { remote: { token: "t" } }],
    [/remote.url must be the address/, "remote.url", { remote: { url: "localhost:8787" } }],
    [/no user name or password\.$/, "remote.url", { remote: { url: "http://me:secret@127.0.0.1/" } }],
    [/line ends\.$/, "remote.token", { remote: { url, token: "secret\n" } }],
    [/Did you mean "timeout"/, "remote.timeOut", { remote: { url, timeOut: 5 } }],
    [/from 1 to/, "remote.concurrency", { remote: { url, concurrency: 0 } }],
    [/on this machine/, "workers", { remote: { url }, workers: 2 }],
  ])("options: %s", async (message, path, options) => {
    const error = { code: "invalid-option", path, message: expect.stringMatching(message) };
    await expect(solveAll(figure1(), untouched, options).next()).rejects.toMatchObject(error);
  });

  test.each([[undefined], ["s1"], [{ name: "one" }], [Promise.resolve([])]])("scenarios: %s", (scenarios) =>
    expect(solveAll(figure1(), scenarios).next()).rejects.toThrow(/must be an array, an iterable/),
  );
});
