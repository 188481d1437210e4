import { existsSync } from "node:fs";
import { evaluate, solve } from "gridbalance";
import { describe, expect, test } from "vitest";
import { families, nearTie, random, subsetSum } from "../../../tools/families.mjs";
import { bruteForce, float, judge } from "../../../tools/referee.mjs";
import { arcs, figure1, LOAD_OBJECTIVES, misplacedTie, readJson, root } from "../support/networks.ts";

const FIGURE = { "min-max-load": "maxLoad", "max-min-load": "minLoad", "min-load-reserve": "loadReserve" };

describe("Figure 1", () => {
  test.each([
    ["min-max-load", "7/10", 0.7],
    ["max-min-load", "3/5", 0.6],
    ["min-load-reserve", "1/5", 0.2],
  ])("%s is %s", async (objective, fraction, value) => {
    const solution = await solve(figure1(), { objective, epsilon: 0, fractions: true });
    expect(solution).toMatchObject({ status: "optimal", value, bound: value });
    expect(solution.fractions[FIGURE[objective]]).toBe(fraction);
  });

  test("the default answer holds every flow, in the order of the input", async () => {
    const flows = [10, 60, 50, 10, 10, 10, 20];
    expect(await solve(figure1())).toStrictEqual({
      status: "optimal",
      value: 0.7,
      bound: 0.7,
      minLoad: 0.5,
      maxLoad: 0.7,
      loadReserve: 0.2,
      orientation: figure1().edges.map((edge, i) => ({ ...edge, flow: flows[i] })),
      sources: [
        { id: "s1", output: 70, load: 0.7 },
        { id: "s2", output: 10, load: 0.5 },
      ],
      switches: [
        { id: "w1", flow: 60, open: false },
        { id: "w2", flow: 10, open: false },
        { id: "w3", flow: 20, open: false },
      ],
    });
  });

  test.each([
    ["b", "w3>p2 s1>w1 w1>w2 w3>w2", [0.6, 1], []],
    ["c", "w3>p2 w1>s1 w2>w1 w3>w2", [0.05, 3.75], ["overloaded s2", "overloaded w2", "overloaded w3"]],
    ["d", "w3>p2 s1>w1 w1>w2 w2>w3", [0.7, 0.5], []],
    ["e", "p2>w3 s1>w1 w1>w2 w2>w3", undefined, ["not-fed p2"]],
    ["f", "w3>p2 s1>w1 w2>w1 w2>w3", undefined, ["not-fed w2", "overloaded w2"]],
  ])("orientation (%s) evaluates as the paper says", async (_, rest, loads, violations) => {
    const result = await evaluate(figure1(), arcs(`s1>p3 w1>p1 s2>w3 ${rest}`));
    expect(result.feasible).toBe(violations.length === 0);
    expect(result.sources?.map(({ load }) => load)).toEqual(loads);
    expect(result.violations.map(({ kind, nodes }) => `${kind} ${nodes}`).sort()).toEqual(violations);
    for (const { message, nodes } of result.violations) expect(message).toContain(`"${nodes[0]}"`);
  });
});

describe("known optima", () => {
  for (const known of readJson("cases/expected.json").cases) {
    const file = known.file && `../shared/${known.file}`;
    test(`${known.file ?? `${known.family} ${known.size}`}, sharing ${known.sharing}`, async ({ skip }) => {
      skip(Boolean(file) && !existsSync(new URL(file, root)), "../shared/networks is absent");
      const network = file ? readJson(file) : families[known.family](known.size, known.seed);
      for (const objective of LOAD_OBJECTIVES) {
        const { status, value, bound, orientation } = await solve(network, { objective, sharing: known.sharing });
        expect(status).toMatch(objective === "min-max-load" ? /^optimal$/ : /^(optimal|within-epsilon)$/);

        // The optimum lies both in the known range and between value and bound.
        const [low, high] = known[objective];
        const [below, above] = objective === "max-min-load" ? [value, bound] : [bound, value];
        expect(below).toBeLessThanOrEqual(Math.min(above, high));
        expect(above).toBeGreaterThanOrEqual(low);
        expect(above - below).toBeLessThanOrEqual(objective === "max-min-load" ? 0.001 * bound : 0.001);

        const verdict = judge(network, orientation, known);
        expect(verdict.why).toBeUndefined();
        expect(float(verdict[FIGURE[objective]])).toBeCloseTo(value, 12);
      }
    });
  }
});

describe("exactness", () => {
  test("demands of 0.1 and 0.2 fit a capacity of 0.3, and nothing less", async () => {
    const fed = (capacity) => ({
      nodes: [
        { id: "s", type: "source", capacity },
        { id: "a", type: "sink", demand: 0.1 },
        { id: "b", type: "sink", demand: 0.2 },
      ],
      edges: arcs("s>a s>b"),
    });
    expect(await solve(fed(0.3), { fractions: true })).toMatchObject({ value: 1, fractions: { maxLoad: "1" } });
    expect((await solve(fed(0.29999999999999993))).status).toBe("infeasible");
  });

  test("an excess of 2^-1100 decides feasibility", async () => {
    expect((await solve(nearTie(1100, 0))).status).toBe("optimal");
    expect((await solve(nearTie(1100, 1))).status).toBe("infeasible");
  });

  test("seven 60-bit items give 1/3 only when a subset exists", async () => {
    const r = random(7);
    const even = () => (BigInt(r.int(2 ** 29, 2 ** 30 - 1)) << 30n) + 2n * BigInt(r.int(0, 2 ** 29 - 1));
    const items = Array.from({ length: 7 }, even);
    const sum = items[0] + items[3] + items[4];
    const options = { objective: "max-min-load", epsilon: 0, fractions: true };
    expect(await solve(subsetSum(items, sum), options)).toMatchObject({
      status: "optimal",
      fractions: { minLoad: "1/3" },
    });

    const { status, fractions } = await solve(subsetSum(items, sum + 1n), options);
    const [top, bottom = 1n] = fractions.minLoad.split("/").map(BigInt);
    expect(status).toBe("optimal");
    expect(3n * top).toBeLessThan(bottom);
  });

  test("small networks agree with brute force, with every rule passed through the module", async () => {
    const seen = new Set();
    for (let seed = 1; seed <= 150; seed++) {
      const network = families.tiny(3 + (seed % 6), seed);
      const rules = { sharing: seed % 2 ? "equal" : "none", utilization: seed % 5 ? 1 : 0.8 };
      const best = bruteForce(network, rules);
      for (const objective of LOAD_OBJECTIVES) {
        const solution = await solve(network, { ...rules, objective, epsilon: 0, fractions: true });
        expect(solution.fractions?.[FIGURE[objective]], `seed ${seed}`).toBe(best?.[objective]);
        seen.add(solution.status);
      }
    }
    expect([...seen].sort()).toEqual(["infeasible", "optimal"]);
  });
});

test("a path of 100,000 nodes solves min-max-load", async () => {
  const network = families.path(100_000);
  const solution = await solve(network);
  expect(solution.status).toBe("optimal");
  expect(await evaluate(network, solution.orientation)).toMatchObject({ feasible: true, maxLoad: solution.value });
});

test("an infeasible network is explained with the user's ids, whatever they hold", async () => {
  const [source, sink] = ["#1 $& __proto__", "\u001b[2J\ud800"];
  const nodes = [
    { id: source, type: "source", capacity: 10 },
    { id: sink, type: "sink", demand: 15 },
  ];
  const { status, conflict } = await solve({ nodes, edges: [{ from: source, to: sink }] });
  expect(status).toBe("infeasible");
  expect(conflict).toMatchObject({ cause: "source-capacity", limits: [source], demand: 15, requiredLoad: 1.5 });
  expect(conflict.nodes).toEqual([source, sink]);
  expect(conflict.message).toContain(`"${source}"`);
  expect(conflict.message).not.toContain("\u001b");
});

test.each(["open", "outOfService"])("a switch marked %s stays open", async (mark) => {
  const network = figure1();
  network.nodes[3][mark] = true;
  const { maxLoad, switches } = await solve(network);
  expect(maxLoad).toBe(1);
  expect(switches[1]).toEqual({ id: "w2", flow: 0, open: true });
});

test("chosen ties come with their actions and the loads before", async () => {
  const { value, actions, before } = await solve(misplacedTie(), { ties: "choose", sharing: "none" });
  expect(value).toBe(0.4);
  expect(actions.map(({ id, action }) => `${action} ${id}`).sort()).toEqual(["close tie", "open middle"]);
  expect(before).toMatchObject({
    feasible: true,
    maxLoad: 0.8,
    sources: [
      { id: "s1", output: 8 },
      { id: "s2", load: 0 },
    ],
  });
});

test("evaluate takes a graph with a loop, and names a circuit", async () => {
  const nodes = [..."abc"].map((id) => ({ id, type: "source", capacity: 1 }));
  const edges = arcs("a>b b>c c>a");
  expect((await evaluate({ nodes, edges }, arcs("a>c a>b b>c"))).feasible).toBe(true);
  const { violations } = await evaluate({ nodes, edges }, edges);
  expect(violations.map(({ kind, nodes }) => [kind, nodes.sort()])).toEqual([["circuit", [..."abc"]]]);
});
