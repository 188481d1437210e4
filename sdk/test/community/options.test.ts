import { existsSync } from "node:fs";
import { evaluate, outageScenarios, solve, solveAll } from "gridbalance";
import { createHandler } from "gridbalance/cloudflare";
import { describe, expect, test } from "vitest";
import { applied, collect, randomScenarios } from "../batch/support.ts";
import { arcs, figure1, readJson, root } from "../support/networks.ts";
import { seededCommunity, streets, unequalPair } from "./support.ts";

describe("the three streets", () => {
  test("import 39.55 kW with the grid as a backup", async () => {
    const { status, backup, sources, maxLoad } = await solve(streets(), { backup: ["grid"] });
    expect({ status, backup }).toEqual({ status: "optimal", backup: { output: 39.55, maxLoad: 0.1582 } });
    expect(maxLoad).toBe(Math.max(...sources.slice(1).map(({ load }) => load)));
  });

  test("import nothing with free sharing, and every roof gives 81.1/86.9 of its capacity", async () => {
    const answer = await solve(streets(), { backup: ["grid"], sharing: "free", fractions: true });
    expect(answer.backup).toEqual({ output: 0, maxLoad: 0 });
    expect(answer.fractions).toEqual({ minLoad: "811/869", maxLoad: "811/869", loadReserve: "0" });
    expect(answer.sources.map(({ load }) => load)).toEqual([0, ...Array(15).fill(811 / 869)]);
  });

  test("can be solved when every source is a backup", async () => {
    const backup = streets().nodes.flatMap(({ id, type }) => (type === "source" ? id : []));
    const answer = await solve(streets(), { backup });
    expect(answer).toMatchObject({ status: "optimal", value: 0, maxLoad: 0 });
    expect(answer.backup.output).toBeCloseTo(81.1, 10);
    expect(answer.backup.maxLoad).toBe((await solve(streets())).value);
  });
});

test("refining max-min-load keeps Schutterwald's highest load under 75%", async ({ skip }) => {
  const path = "../shared/networks/native/schutterwald-tied.json";
  skip(!existsSync(new URL(path, root)), "../shared/networks is absent");
  const plain = await solve(readJson(path), { objective: "max-min-load" });
  const refined = await solve(readJson(path), { objective: "max-min-load", refine: true });
  expect(refined.refined).toBe(true);
  expect(refined.value).toBeGreaterThanOrEqual(plain.value);
  expect(refined.maxLoad).toBeLessThan(0.75);
});

test("a result has the new fields only on request", async () => {
  const plain = await solve(figure1());
  expect(
    await solve(figure1(), { backup: [], fixed: [], lost: [], set: {}, refine: false, trace: false }),
  ).toStrictEqual(plain);
  expect(Object.keys(plain).filter((key) => ["backup", "refined", "supplies"].includes(key))).toEqual([]);
});

test("a limit that comes before the refining ends is told", async () => {
  const seen = new Set();
  for (let workLimit = 100; workLimit < 1e6; workLimit *= 1.2) {
    seen.add((await solve(streets(), { backup: ["grid"], refine: true, workLimit })).refined);
  }
  expect([...seen]).toEqual([undefined, false, true]);
});

test("a conflict names the fixed edges that cause it", async () => {
  const fixed = [...arcs("grid>busbar"), { from: "Ash 20", to: "Ash 19" }];
  const { conflict } = await solve(streets(), { fixed });
  expect(conflict).toMatchObject({ cause: "fixed", fixed: [fixed[1]], message: expect.stringContaining('"Ash 20"') });
});

test("a capacity of 0 is the same as lost, and the source keeps its demand", async () => {
  const network = unequalPair();
  network.nodes[2].demand = 4;
  network.nodes[1].demand = 2;
  const lost = await solve(network, { lost: ["b"], backup: ["b"] });
  expect(lost).toMatchObject({ sources: [{ id: "a", output: 6 }], backup: { output: 0, maxLoad: 0 } });
  expect(await solve(network, { set: { b: { capacity: 0 } }, backup: ["b"] })).toStrictEqual(lost);
  expect((await evaluate(network, lost.orientation, { lost: ["b"] })).sources).toEqual(lost.sources);
  network.nodes[1].capacity = 0;
  expect(await solve(network, { backup: ["b"] })).toStrictEqual(lost);
  expect(outageScenarios(network)).toEqual([{ name: "a", lost: ["a"] }]);
});

test("a source or switch with a role in its grid has an outage too", () => {
  const network = unequalPair();
  network.nodes[0].gridRole = "connection";
  network.nodes.push({ id: "w", type: "switch", gridRole: "spare" });
  expect(outageScenarios(network).map(({ name }) => name)).toEqual(["a", "b", "w"]);
});

test.each([{}, { ties: "choose" }, { sharing: "free" }])(
  "lost and set change the network as by hand, with %j",
  async (options) => {
    for (let seed = 1; seed <= 100; seed++) {
      const { network } = seededCommunity(seed);
      const [{ lost, set }] = randomScenarios(network, 1, seed);
      const byHand = await solve(applied(network, { lost, set }), options);
      expect(await solve(network, { ...options, lost, set })).toStrictEqual(byHand);
    }
  },
);

test.each([0, 1])("a batch on %i workers takes the options, and what they lose stays lost", async (workers) => {
  const set = { "Ash 1": { demand: 5 }, "Ash 2": { demand: 3 } };
  const options = { backup: ["grid", "Ash 6 roof"], refine: true, trace: ["Ash 1"], fixed: arcs("grid>busbar") };
  const scenario = { lost: ["Ash 6 roof"], set: { "Ash 2 roof": { capacity: 9, demand: 1 }, "Ash 1": { demand: 2 } } };
  const [{ solution }] = await collect(
    solveAll(streets(), [scenario], { ...options, lost: ["Ash 2 roof"], set, workers }),
  );
  const lost = ["Ash 2 roof", "Ash 6 roof"];
  expect(solution).toStrictEqual(await solve(streets(), { ...options, lost, set: { ...set, ...scenario.set } }));
  expect(solution.sources).toHaveLength(14);
});

describe("bad options are refused by name", () => {
  test.each([
    [{ backup: ["A"] }, "backup[0]", /"A", but no node has that id. Did you mean "a"/],
    [{ backup: ["h"] }, "backup[0]", /sink "h", but only a source/],
    [{ backup: "a" }, "backup", /an array of the ids of sources/],
    [{ backup: [0] }, "backup[0]", /a node's id, as text/],
    [{ fixed: arcs("a>x") }, "fixed[0].to", /"x", but no node/],
    [{ fixed: ["a"] }, "fixed[0]", /an object with from and to/],
    [{ fixed: arcs("a>b") }, "fixed[0]", /from "a" to "b", but no edge joins them/],
    [{ fixed: arcs("a>h h>a") }, "fixed[1]", /from "h" to "a", but fixed\[0\] points the other way/],
    [{ lost: ["x"] }, "lost[0]", /"x", but no node/],
    [{ lost: ["h"] }, "lost[0]", /"h", a sink/],
    [{ set: { x: { demand: 1 } } }, 'set["x"]', /"x", but no node/],
    [{ set: { a: { demand: -1 } } }, 'set["a"].demand', /0 or more, but it is -1/],
    [{ set: new Map() }, "set", /a plain object/],
    [{ trace: ["x"] }, "trace[0]", /"x", but no node/],
    [{ trace: "h" }, "trace", /true, false or an array/],
  ])("%j", async (options, path, message) => {
    const refusal = {
      code: "invalid-option",
      path,
      option: path.split("[")[0],
      message: expect.stringMatching(message),
    };
    await expect(solve(unequalPair(), options)).rejects.toMatchObject(refusal);
    await expect(collect(solveAll(unequalPair(), [], options))).rejects.toMatchObject(refusal);
  });

  test.each([{ backup: ["a"] }, { refine: true }, { fixed: arcs("a>h") }, { sharing: "free" }])(
    "%j, where it cannot be honoured",
    async (option) => {
      const refusal = { code: "invalid-option", path: Object.keys(option)[0] };
      for (const other of [{ ties: "choose" }, { method: "rounded-flow", objective: "max-min-load" }]) {
        await expect(solve(unequalPair(), { ...option, ...other })).rejects.toMatchObject(refusal);
      }
      await expect(evaluate(unequalPair(), unequalPair().edges, option)).rejects.toMatchObject(refusal);
    },
  );

  test("a source's demand must be a number", async () => {
    const network = unequalPair();
    for (const demand of ["2", -1, NaN]) {
      network.nodes[0].demand = demand;
      await expect(solve(network)).rejects.toMatchObject({ code: "invalid-network", path: "nodes[0].demand" });
    }
  });
});

describe("over HTTP", () => {
  const post = (route, body, limits) =>
    createHandler(limits)(
      new Request(`https://worker.example${route}`, { method: "POST", body: JSON.stringify(body) }),
    );

  test("the sources times the traced consumers are limited", async () => {
    const status = async (trace, maxSupplies) =>
      (await post("/solve", { network: streets(), options: { trace } }, { maxSupplies })).status;
    expect([await status(true, 16 * 60), await status(true, 16 * 60 - 1)]).toEqual([200, 413]);
    expect([await status(["Ash 1"], 16), await status(["Ash 1"], 15)]).toEqual([200, 413]);
  });

  test("in an evaluation, so are the nodes where arcs meet", async () => {
    const sinks = [..."bcde"].map((id) => ({ id, type: "sink", demand: 1 }));
    const edges = arcs("a>b a>c b>c b>d c>d c>e d>e");
    const network = { nodes: [{ id: "a", type: "source", capacity: 9 }, ...sinks], edges };
    const body = { network, orientation: edges, options: { trace: true } };
    expect((await post("/evaluate", body, { maxSupplies: 12 })).status).toBe(200);
    expect((await post("/evaluate", body, { maxSupplies: 11 })).status).toBe(413);
  });

  test("no list is longer than the nodes may be", async () => {
    const response = await post("/solve", { network: unequalPair(), options: { lost: [..."bbbb"] } }, { maxNodes: 3 });
    expect([response.status, await response.json()]).toMatchObject([413, { error: { path: "lost" } }]);
  });
});
