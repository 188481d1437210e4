import fc from "fast-check";
import { createSolver, evaluate, GridbalanceError, solve } from "gridbalance";
import { afterEach, describe, expect, test } from "vitest";
import { arcs, figure1 } from "../support/networks.ts";

async function expectRefusal(promise, code, path, message) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(GridbalanceError);
  expect({ code: error.code, path: error.path }).toEqual({ code, path });
  expect(error.message).toMatch(message);
  return error;
}

function changed(list, index, changes) {
  const network = figure1();
  network[list][index] = changes && { ...network[list][index], ...changes };
  return network;
}
const node = (index, changes) => changed("nodes", index, changes);
const edge = (index, changes) => changed("edges", index, changes);

afterEach(async () => expect((await solve(figure1())).value, "the next call").toBe(0.7));

describe("networks", () => {
  test.each([
    [undefined, /must be an object with nodes and edges, but it is missing/, undefined],
    [undefined, /readNetwork/, '{"nodes":[]}'],
    [undefined, /needs an await/, Promise.resolve(figure1())],
    ["edges", /must be an array, but it is missing/, { nodes: [] }],
    ["nodes", /Pass its \.network/, { network: figure1(), warnings: [] }],
    ["Nodes", /Did you mean "nodes"/, { Nodes: [], edges: [] }],
    ["nodes[0]", /must be an object/, { nodes: new Array(5), edges: [] }],
    ["nodes[2].id", /must be text.*it is 7/, node(2, { id: 7 })],
    ["nodes[2].id", /not empty/, node(2, { id: "" })],
    ["nodes[2].id", /repeats the id "s1" of nodes\[0\]/, node(2, { id: "s1" })],
    ["nodes[0].type", /"source", "switch" or "sink".*"generator"/, node(0, { type: "generator" })],
    ["nodes[5].demand", /"p1".*a number.*the text "50"/, node(5, { demand: "50" })],
    ["nodes[5].demand", /a bigint/, node(5, { demand: 50n })],
    ["nodes[5].demand", /missing/, node(5, { demand: undefined })],
    ["nodes[5].demand", /"p1".*NaN/, node(5, { demand: Number.NaN })],
    ["nodes[5].demand", /"p1".*-1/, node(5, { demand: -1 })],
    ["nodes[5].demand", /Inf/, node(5, { demand: Infinity })],
    ["nodes[0].capacity", /"s1"/, node(0, { capacity: -1 })],
    ["nodes[0].capacity", /null/, node(0, { capacity: null })],
    ["nodes[2].capacity", /NaN/, node(2, { capacity: Number.NaN })],
    ["nodes[5].capacity", /is a sink/, node(5, { capacity: 5 })],
    ["nodes[2].demand", /is a switch/, node(2, { demand: 5 })],
    ["nodes[5].open", /Only a switch/, node(5, { open: true })],
    ["nodes[2].open", /true or false/, node(2, { open: "false" })],
    ["nodes[2].label", /text/, node(2, { label: {} })],
    ["nodes[2].x", /finite/, node(2, { x: "3" })],
    ["nodes[2].capcity", /Did you mean "capacity"/, node(2, { capacity: undefined, capcity: 1 })],
    ["nodes[2].Capacity", /Did you mean "capacity"/, node(2, { Capacity: 1 })],
    ["nodes[2].opne", /Did you mean "open"/, node(2, { opne: true })],
    ["nodes[2].out_of_service", /Did you mean "outOfService"/, node(2, { out_of_service: true })],
    ["edges[1]", /null/, edge(1, null)],
    ["edges[1].form", /Did you mean "from"/, edge(1, { from: undefined, form: "s1" })],
    ["edges[1].capasity", /Did you mean "capacity"/, edge(1, { capasity: 1 })],
    ["edges[1].to", /"constructor", but no node has that id/, edge(1, { to: "constructor" })],
    ["edges[1].to", /Did you mean "w1"/, edge(1, { to: "W1 " })],
    ["edges[1].from", /as text, but it is 0/, edge(1, { from: 0 })],
    ["edges[1].capacity", /-2/, edge(1, { capacity: -2 })],
    ["edges[1].open", /Put a switch/, edge(1, { open: true })],
    ["edges[1]", /"s1".*itself/, edge(1, { to: "s1" })],
    ["edges[7]", /"p3"/, edge(7, { from: "p3", to: "s1" })],
  ])("%s: %s", async (path, message, network) => {
    await expectRefusal(solve(network), "invalid-network", path, message);
    await expectRefusal(evaluate(network, figure1().edges), "invalid-network", path, message);
  });

  test("a loop's error lists its nodes", async () => {
    const error = await solve(edge(7, { from: "p1", to: "p3" })).catch((thrown) => thrown);
    expect(error.code).toBe("invalid-network");
    expect(error.nodes.toSorted()).toEqual(["p1", "p3", "s1", "w1"]);
    expect(error.message).toMatch(/loop.*"w1"|"w1".*loop/);
  });

  test("too many nodes are refused before any is read", async () => {
    await expectRefusal(solve({ nodes: new Array(1_000_001), edges: [] }), "too-large", "nodes", /limit is 1,000,000/);
  });

  test("a huge id is cut short in messages", async () => {
    const error = await expectRefusal(solve(edge(0, { to: "x".repeat(1e6) })), "invalid-network", "edges[0].to", /…/);
    expect(error.message.length).toBeLessThan(250);
  });

  test("the user's own keys, and null for what is optional, are accepted", async () => {
    const own = { name: "n", ID: 4, opex: 3, opacity: 1, demand2: 7, level: 2, time: 0, z: 1, label: null, open: null };
    Object.assign(own, { kind: "house", length: 2, labels: ["Bus"], capacitor: true });
    const network = { ...node(5, own), title: "mine", nodeCount: 8 };
    network.nodes[2].capacity = null;
    network.nodes[3].self = network;
    network.edges[0] = { ...network.edges[0], id: "e", type: "cable", capacity: Infinity };
    expect((await solve(network)).value).toBe(0.7);
  });
});

test("options behind getters are read, and those in a Map are refused", async () => {
  class Options {
    get objective() {
      return "max-min-load";
    }
  }
  expect((await solve(figure1(), new Options())).value).toBe(0.6);
  const inMap = solve(figure1(), new Map([["objective", "max-min-load"]]));
  await expect(inMap).rejects.toMatchObject({ code: "invalid-option", message: expect.stringMatching(/Map/) });
});

describe("orientations", () => {
  const [first, ...rest] = figure1().edges;
  test.each([
    ["orientation", /Pass the solution's orientation/, { orientation: [] }],
    ["orientation", /no arc for edges\[0\], between "s1" and "p3"/, rest],
    ["orientation[0]", /must be an object/, ["s1", ...rest]],
    ["orientation[0].to", /no node has that id/, [...arcs("s1>x"), ...rest]],
    ["orientation[0]", /no edge joins them/, [...arcs("s1>s2"), ...rest]],
    ["orientation[7]", /orientation\[0\] already directs/, [first, ...rest, ...arcs("p3>s1")]],
  ])("%s: %s", (path, message, orientation) =>
    expectRefusal(evaluate(figure1(), orientation), "invalid-orientation", path, message),
  );
});

describe("options", () => {
  test.each([
    [undefined, /must be an object/, "max-min-load"],
    ["timelimit", /Did you mean "timeLimit"/, { timelimit: 5 }],
    ["toString", /It takes objective, epsilon/, { toString: 1 }],
    ["objective", /"min-max-load".*"best"/, { objective: "best" }],
    ["epsilon", /0\.5/, { epsilon: 0.5 }],
    ["epsilon", /NaN/, { epsilon: Number.NaN }],
    ["utilization", /above 0/, { utilization: 0 }],
    ["utilization", /0\.8 for 80%/, { utilization: 80 }],
    ["timeLimit", /milliseconds/, { timeLimit: -1 }],
    ["fractions", /true or false/, { fractions: "yes" }],
    ["signal", /controller\.signal/, { signal: new AbortController() }],
    ["onProgress", /function/, { onProgress: 1 }],
  ])("%s: %s", (path, message, options) => expectRefusal(solve(figure1(), options), "invalid-option", path, message));

  test("evaluate and createSolver have their own", async () => {
    await expectRefusal(evaluate(figure1(), [], { epsilon: 0 }), "invalid-option", "epsilon", /evaluate has no option/);
    await expectRefusal(createSolver({ workers: 2 }), "invalid-option", "workers", /Did you mean "worker"/);
    await expectRefusal(createSolver({ wasm: {} }), "invalid-option", "wasm", /URL, bytes/);
  });

  test("undefined and Infinity stand for the default", async () => {
    const options = { objective: undefined, timeLimit: Infinity, workLimit: 1e300, memoryLimit: Infinity };
    expect((await solve(figure1(), options)).status).toBe("optimal");
  });
});

test("no value in any field crashes the module", async () => {
  const keys = fc.constantFrom("id", "type", "capacity", "demand", "open", "from", "to");
  const value = fc.oneof(
    fc.double(),
    fc.double({ min: 0 }),
    fc.anything(),
    fc.constantFrom("s1", "p2", "sink", "switch"),
  );
  const change = fc.tuple(fc.constantFrom("nodes", "edges"), fc.nat(6), keys, value);
  const objective = fc.constantFrom("feasible", "min-max-load", "max-min-load", "min-load-reserve");
  const property = fc.asyncProperty(fc.array(change, { maxLength: 3 }), objective, async (changes, objective) => {
    const network = figure1();
    for (const [list, index, key, value] of changes) network[list][index][key] = value;
    for (const result of await Promise.allSettled([
      solve(network, { objective }),
      evaluate(network, figure1().edges),
    ])) {
      if (result.reason) expect(result.reason.code, result.reason.message).toMatch(/^invalid-/);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1500 });
});

test("the caller's objects are neither changed nor read after the call", async () => {
  const frozen = (value) => JSON.parse(JSON.stringify(value), (_, part) => Object.freeze(part));
  const { orientation } = await solve(frozen(figure1()), frozen({ fractions: true }));
  expect((await evaluate(frozen(figure1()), frozen(orientation.reverse()))).feasible).toBe(true);

  const [network, options] = [figure1(), { objective: "min-max-load" }];
  const pending = solve(network, options);
  network.nodes[0].id = "changed";
  network.edges.length = 0;
  options.objective = "max-min-load";
  expect(await pending).toEqual(await solve(figure1()));
});
