import { solve } from "gridbalance";
import { describe, expect, test } from "vitest";
import { families } from "../../../tools/families.mjs";
import { judge } from "../../../tools/referee.mjs";
import { arcs, figure1 } from "../support/networks.ts";

const paper = (network, options) =>
  solve(network, { method: "rounded-flow", objective: "max-min-load", epsilon: 0.1, ...options });

describe.each([
  ["max-min-load", "minLoad", "3/5"],
  ["min-load-reserve", "loadReserve", "1/5"],
])("%s", (objective, figure, figure1Optimum) => {
  test("solves Figure 1", async () => {
    const solution = await paper(figure1(), { objective, fractions: true });
    expect(solution.status).toBe("within-epsilon");
    expect(solution.fractions[figure]).toBe(figure1Optimum);
  });

  test.each(["feeder", "bushy", "path", "slack", "community"])("brackets the optimum of %s 13", async (family) => {
    const network = families[family](13);
    const { status, value, bound, orientation } = await paper(network, { objective });
    const optimum = (await solve(network, { objective, epsilon: 0 })).value;
    expect(["optimal", "within-epsilon"]).toContain(status);
    expect(judge(network, orientation)).toMatchObject({ feasible: true });
    expect(optimum).toBeGreaterThanOrEqual(Math.min(value, bound));
    expect(optimum).toBeLessThanOrEqual(Math.max(value, bound));
  });
});

test.each([{ workLimit: 3_000_000 }, { timeLimit: 2000 }])("%o stops it with a feasible answer", async (limit) => {
  const network = families.bushy(200);
  const stopped = await paper(network, limit);
  expect(stopped.status).toBe("stopped");
  expect(judge(network, stopped.orientation)).toMatchObject({ feasible: true });
  expect(stopped.bound).toBeGreaterThanOrEqual((await solve(network, { objective: "max-min-load" })).value);
});

test("a tree deeper than the module's stack is solved", async () => {
  const nodes = [
    { id: "home", type: "sink", demand: 1 },
    ...Array.from({ length: 40_000 }, (_, i) => ({ id: `w${i}`, type: "switch" })),
    { id: "plant", type: "source", capacity: 2 },
  ];
  const edges = nodes.slice(1).map((node, i) => ({ from: nodes[i].id, to: node.id }));
  const solution = await paper({ nodes, edges }, { objective: "min-load-reserve" });
  expect(solution).toMatchObject({ status: "optimal", minLoad: 0.5 });
});

test("an infeasible network is explained", async () => {
  const network = figure1();
  network.nodes[2].capacity = 49;
  const { status, conflict } = await paper(network);
  expect(status).toBe("infeasible");
  expect(conflict.nodes).toContain("w1");
});

test.each([
  ["objective", { objective: "min-max-load" }],
  ["epsilon", { epsilon: 0 }],
  ["sharing", { sharing: "none" }],
  ["utilization", { utilization: 0.8 }],
  ["ties", { ties: "choose" }],
  ["edges[0].capacity", {}, ({ edges }) => Object.assign(edges[0], { capacity: 99 })],
  ["nodes[3].open", {}, ({ nodes }) => Object.assign(nodes[3], { open: true })],
  ["edges", {}, ({ edges }) => edges.pop()],
])("refuses the extension at %s", async (path, options, change = () => {}) => {
  const network = figure1();
  change(network);
  await expect(paper(network, options)).rejects.toMatchObject({
    code: "invalid-option",
    path,
    message: expect.stringContaining('"rounded-flow"'),
  });
});

test("a loop's error lists its nodes", async () => {
  const network = figure1();
  network.edges.push(...arcs("p1>p3"));
  const error = await paper(network).catch((reason) => reason);
  expect(error.code).toBe("invalid-network");
  expect(error.nodes.toSorted()).toEqual(["p1", "p3", "s1", "w1"]);
});
