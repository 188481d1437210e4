import { existsSync, readFileSync } from "node:fs";
import { solve } from "gridbalance";
import { readNetwork } from "gridbalance/formats";
import { describe, expect, test } from "vitest";
import { families, random } from "../../../tools/families.mjs";
import { bruteForce, cmp, exact, judge, text } from "../../../tools/referee.mjs";
import { LOAD_OBJECTIVES } from "../support/networks.ts";

const folder = new URL("../../../../shared/networks/", import.meta.url);
const RADIAL = { ties: "choose", sharing: "none" };
const FIGURES = { "min-max-load": "maxLoad", "max-min-load": "minLoad", "min-load-reserve": "loadReserve" };

function read(path, skip, options?) {
  skip(!existsSync(folder), "../shared/networks is absent");
  return readNetwork(readFileSync(new URL(path, folder)), options).network;
}

/** Solves, and has the referee confirm the answer and its value. */
async function refereed(network, options) {
  const solution = await solve(network, { ...options, fractions: true });
  const verdict = judge(network, solution.orientation, options);
  expect(verdict.why).toBeUndefined();
  const figure = FIGURES[options.objective ?? "min-max-load"];
  expect(solution.fractions[figure]).toBe(text(verdict[figure]));
  return { solution, value: verdict[figure] };
}

/** The network after the actions, with its ties as they then stand. */
function operated(network, actions) {
  const opened = new Map(actions.map(({ id, action }) => [id, action === "open"]));
  const nodes = network.nodes.map((node) => (opened.has(node.id) ? { ...node, open: opened.get(node.id) } : node));
  return { ...network, nodes };
}

/** A tiny tree with up to two more lines, most of them through a switch. */
function looped(seed) {
  const { nodes, edges } = families.tiny(6, seed);
  const r = random(seed);
  for (const id of ["tie 1", "tie 2"]) {
    const [from, to] = [nodes[r.int(0, 2)].id, nodes[r.int(3, 5)].id];
    if (r.int(0, 4) > 0) {
      nodes.push({ id, type: "switch", open: r.int(0, 1) === 1 });
      edges.push({ from, to: id }, { from: id, to });
    } else if (!edges.some((edge) => [edge.from, edge.to].every((end) => end === from || end === to))) {
      edges.push({ from, to });
    }
  }
  return { nodes, edges };
}

describe("real networks", () => {
  test.for([
    ["pandapower/mv_oberrhein.json", 0.811, 0.7431, true],
    ["pandapower/lv_schutterwald.json", 1.312, 0.6735, false],
    ["matpower/case70da.m", 0.321, 0.2693, true],
  ])("%s goes from %d to at most %d", async ([path, before, atMost, feasible], { skip }) => {
    const network = read(path, skip);
    const { solution, value } = await refereed(network, RADIAL);
    expect(cmp(value, exact(atMost))).toBeLessThanOrEqual(0);
    expect(solution.bound).toBeLessThanOrEqual(solution.value);
    expect(solution.before.maxLoad).toBeCloseTo(before, 3);
    expect(solution.before.feasible).toBe(feasible);
    expect((await solve(operated(network, solution.actions), { sharing: "none" })).value).toBe(solution.value);
  });

  test.for(LOAD_OBJECTIVES)("Oberrhein improves in %s with equal sharing", async (objective, { skip }) => {
    const network = read("pandapower/mv_oberrhein.json", skip);
    const { solution } = await refereed(network, { ties: "choose", objective });
    expect(solution.loadReserve).toBeLessThan(solution.before.loadReserve / 20);
  });

  test("case16ci is infeasible, and has the optimum 0.9 with larger sources", async ({ skip }) => {
    const { status, conflict } = await solve(read("matpower/case16ci.m", skip), RADIAL);
    expect(status).toBe("infeasible");
    expect(conflict).toMatchObject({ cause: "source-capacity", requiredLoad: 1.35 });
    const { solution } = await refereed(read("matpower/case16ci.m", skip, { sourceCapacity: 15 }), RADIAL);
    expect(solution).toMatchObject({ status: "optimal", value: 0.9 });
  });

  test.for([0, 1])("case70da runs at 0.53854 without source %d", async (index, { skip }) => {
    const network = read("matpower/case70da.m", skip);
    const lost = network.nodes.filter((node) => node.type === "source")[index];
    const nodes = network.nodes.map((node) => (node === lost ? { id: node.id, type: "sink", demand: 0 } : node));
    for (const sharing of ["none", "equal"]) {
      const { solution } = await refereed({ ...network, nodes }, { ties: "choose", sharing });
      expect(solution).toMatchObject({ status: "optimal", value: 0.53854 });
      expect(solution.actions).toEqual([{ id: expect.any(String), action: "close" }]);
      expect(solution.before).toBeUndefined();
    }
  });

  test("a work limit gives the same answer every time, and an abort ends the search", async ({ skip }) => {
    const network = read("pandapower/lv_schutterwald.json", skip);
    const { solution } = await refereed(network, { ...RADIAL, workLimit: 2e6 });
    expect(solution.status).toBe("stopped");
    expect((await solve(network, { ...RADIAL, workLimit: 2e6 })).actions).toEqual(solution.actions);
    const controller = new AbortController();
    const onProgress = () => controller.abort("enough");
    await expect(solve(network, { ...RADIAL, workLimit: 1e12, signal: controller.signal, onProgress })).rejects.toBe(
      "enough",
    );
  });
});

test.for(["equal", "none"])("small networks with loops agree with brute force, sharing %s", async (sharing) => {
  let feasible = 0;
  for (let seed = 1; seed <= 120; seed++) {
    const network = looped(seed);
    const options = { ties: "choose", sharing, epsilon: 0 };
    const optima = bruteForce(network, options);
    if (!optima) {
      expect((await solve(network, options)).status, `seed ${seed}`).toBe("infeasible");
      continue;
    }
    feasible++;
    for (const objective of LOAD_OBJECTIVES) {
      const { solution, value } = await refereed(network, { ...options, objective });
      expect([solution.status, text(value)], `seed ${seed}`).toEqual(["optimal", optima[objective]]);
    }
  }
  expect(feasible).toBeGreaterThan(15);
});

test("the paper's own method refuses to choose ties", async () => {
  const options = { ties: "choose", method: "rounded-flow", objective: "max-min-load" };
  await expect(solve(looped(1), options)).rejects.toThrow(/cannot choose ties/);
});
