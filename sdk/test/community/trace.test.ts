import { evaluate, solve } from "gridbalance";
import { EnergySum } from "gridbalance/report";
import { expect, test } from "vitest";
import { arcs } from "../support/networks.ts";
import { seededCommunity, streets, sum } from "./support.ts";

function expectSums(network, { supplies, sources }) {
  for (const { id, demand = 0 } of network.nodes) {
    const output = sources.find((each) => each.id === id)?.output ?? 0;
    expect(sum(supplies, ({ sink, amount }) => (sink === id ? amount : 0))).toBeCloseTo(demand, 10);
    expect(sum(supplies, ({ source, amount }) => (source === id ? amount : 0))).toBeCloseTo(output, 10);
  }
}

test.each(["equal", "none", "free"])(
  "with %s sharing, amounts add up to each demand and each output",
  async (sharing) => {
    let traced = 0;
    for (let seed = 1; traced < 200; seed++) {
      const { network, options } = seededCommunity(seed);
      const answer = await solve(network, { ...options, sharing, refine: seed % 2 === 0, trace: true });
      if (answer.status === "infeasible") continue;
      traced++;
      expectSums(network, answer);

      const energy = new EnergySum(network, options);
      energy.add({}, answer);
      const between = answer.supplies.filter(({ source, sink }) => source !== sink);
      for (const { id, given, received } of energy.total().members) {
        expect(given).toBeCloseTo(
          sum(between, ({ source, amount }) => (source === id ? amount : 0)),
          10,
        );
        expect(received).toBeCloseTo(
          sum(between, ({ sink, amount }) => (sink === id ? amount : 0)),
          10,
        );
      }
      if (sharing === "free") continue;
      expectSums(network, await evaluate(network, answer.orientation, { sharing, trace: true }));
    }
  },
);

test("what leaves a node has the mix of what enters it, also round a loop", async () => {
  const nodes = [
    { id: "grid", type: "source", capacity: 10 },
    { id: "house", type: "source", capacity: 10, demand: 2 },
    { id: "shop", type: "sink", demand: 8 },
  ];
  const edges = arcs("grid>house house>shop grid>shop");
  // The shop takes 4 from each side, and the house's 6 are half its own.
  expect((await evaluate({ nodes, edges }, edges, { trace: true })).supplies).toEqual([
    { source: "grid", sink: "house", amount: 1 },
    { source: "house", sink: "house", amount: 1 },
    { source: "grid", sink: "shop", amount: 6 },
    { source: "house", sink: "shop", amount: 2 },
  ]);
});

test("a list of consumers gives their part of the whole trace, and an empty one nothing", async () => {
  const traced = async (trace) => (await solve(streets(), { sharing: "free", trace })).supplies;
  const listed = ["Cedar 7", "Ash 3"];
  expect(await traced(listed)).toEqual((await traced(true)).filter(({ sink }) => listed.includes(sink)));
  expect(await traced([])).toEqual([]);
  expect(await traced(false)).toBeUndefined();
});

test("past a million pairs it is too large, and a list of consumers helps", async () => {
  const ids = Array.from({ length: 1001 }, (_, i) => i);
  const network = {
    nodes: [
      { id: "bus", type: "switch" },
      ...ids.map((i) => ({ id: `s${i}`, type: "source", capacity: 2 })),
      ...ids.map((i) => ({ id: `p${i}`, type: "sink", demand: 1 })),
    ],
    edges: ids.flatMap((i) => arcs(`s${i}>bus bus>p${i}`)),
  };
  await expect(solve(network, { trace: true })).rejects.toMatchObject({ code: "too-large", path: "trace" });
  expect((await solve(network, { trace: ["p7"] })).supplies).toHaveLength(1001);
});
