import { readFileSync } from "node:fs";
import { families, nearTie, random, subsetSum } from "../../../tools/families.mjs";

export const root = new URL("../../../", import.meta.url);
export const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), "utf8"));
export const figure1 = () => readJson("cases/figure1.json");
export const LOAD_OBJECTIVES = ["min-max-load", "max-min-load", "min-load-reserve"];

/** `arcs("a>b c>d")` */
export const arcs = (text) =>
  text.split(" ").map((arc) => {
    const [from, to] = arc.split(">");
    return { from, to };
  });

/** One source of capacity 1000 and its sink, so that an answer tells whose it is. */
export const pair = (demand) => ({
  nodes: [
    { id: `s${demand}`, type: "source", capacity: 1000 },
    { id: `p${demand}`, type: "sink", demand },
  ],
  edges: [{ from: `s${demand}`, to: `p${demand}` }],
});

/** Two sources and two sinks, whose tie is stored in the worse place. */
export const misplacedTie = () => ({
  nodes: [
    ...["s1", "s2"].map((id) => ({ id, type: "source", capacity: 10 })),
    ...["p1", "p2"].map((id) => ({ id, type: "sink", demand: 4 })),
    { id: "middle", type: "switch" },
    { id: "tie", type: "switch", open: true },
  ],
  edges: arcs("s1>p1 p1>middle middle>p2 p2>tie tie>s2"),
});

/** A feeder with open ties across it, too many for a proof. */
export function meshed(size, ties) {
  const network = families.feeder(size);
  for (let i = 0; i < ties; i++) {
    network.nodes.push({ id: `tie${i}`, type: "switch", open: true });
    network.edges.push({ from: `n${3 * i}`, to: `tie${i}` }, { from: `tie${i}`, to: `n${size - 1 - 2 * i}` });
  }
  return network;
}

/** An exact subset-sum problem that no tuning will make quick. */
export function endless() {
  const r = random(5);
  const items = Array.from(
    { length: 60 },
    () => (BigInt(r.int(2 ** 29, 2 ** 30)) << 31n) + 2n * BigInt(r.int(0, 2 ** 29)),
  );
  const target = items.reduce((sum, item, i) => (i % 2 ? sum + item : sum), 1n);
  return { network: subsetSum(items, target), options: { objective: "max-min-load", epsilon: 0 } };
}

/** Calls whose results must be the same on every host: `[method, ...arguments]`. */
export const commonCalls = () => [...networkCalls(), ...gridCalls()];

function gridCalls() {
  const town = readJson("cases/town.json");
  const meshing = town.branches.filter(({ switches }) => switches).map(({ id }) => ({ id, action: "close" }));
  return [
    ["powerFlow", town],
    ["powerFlow", town, { actions: meshing, lost: ["T-West"] }],
    ["powerFlow", { ...town, loads: town.loads.map((load) => ({ ...load, p: 30 * load.p })) }],
    ["powerFlow", { ...town, sources: [] }],
    ["plan", town, { maxActions: 4, workLimit: 300_000 }],
    ["plan", town, { lost: ["T-West"], workLimit: 300_000 }],
  ];
}

export function networkCalls() {
  const calls = [];
  for (const objective of ["feasible", ...LOAD_OBJECTIVES]) {
    calls.push(["solve", figure1(), { objective, epsilon: 0, fractions: true }]);
    for (const sharing of ["equal", "none"]) {
      calls.push(["solve", families.feeder(300), { objective, sharing }]);
      for (let seed = 1; seed <= 3; seed++) calls.push(["solve", families.tiny(9, seed), { objective, sharing }]);
    }
  }
  const unknownEnd = { ...figure1(), edges: arcs("s1>nowhere") };
  const loop = { ...figure1(), edges: [...figure1().edges, ...arcs("p1>p3")] };
  return [
    ...calls,
    ["solve", families.slack(1000), { objective: "min-load-reserve", epsilon: 0, workLimit: 300_000 }],
    ["solve", nearTie(100, 1)],
    ["solve", unknownEnd],
    ["solve", misplacedTie(), { ties: "choose", sharing: "none" }],
    ["solve", figure1(), { objective: "max-min-load", method: "rounded-flow", epsilon: 0.1 }],
    ["solve", loop],
    [
      "solve",
      readJson("cases/community.json"),
      { backup: ["grid"], refine: true, set: { "Ash 2 roof": { demand: 1 } } },
    ],
    ["solve", readJson("cases/community.json"), { sharing: "free", lost: ["Ash 2 roof"], trace: true }],
    ["solve", figure1(), { fixed: arcs("p1>w1") }],
    ["evaluate", figure1(), arcs("s1>p3 w1>p1 s2>w3 w3>p2 w1>s1 w2>w1 w3>w2"), { fractions: true }],
  ];
}
