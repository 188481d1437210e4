import { solve } from "gridbalance";
import { expect, test } from "vitest";
import { LOAD_OBJECTIVES } from "../support/networks.ts";
import { fairLoads } from "./linear-program.ts";
import { seededCommunity, sum } from "./support.ts";

/** The number of feasible trees. The infeasible ones between them are compared too. */
const TREES = Number(process.env.TREES ?? 100);

function expectFlowsWithinLimits(network, { fixed, utilization }, { orientation, sources }) {
  for (const { id, type, demand = 0, capacity = Infinity } of network.nodes) {
    const entering = sum(orientation, ({ to, flow }) => (to === id ? flow : 0));
    const leaving = sum(orientation, ({ from, flow }) => (from === id ? flow : 0));
    expect(entering + (sources.find((each) => each.id === id)?.output ?? 0)).toBeCloseTo(leaving + demand, 10);
    if (type === "switch") expect(entering).toBeLessThanOrEqual(capacity * utilization + 1e-12);
  }
  for (const [i, { capacity = Infinity }] of network.edges.entries()) {
    expect(orientation[i].flow).toBeLessThanOrEqual(capacity * utilization + 1e-12);
  }
  for (const arc of fixed) expect(orientation).toContainEqual(expect.objectContaining(arc));
}

test(`free sharing agrees with HiGHS on ${TREES} feasible trees`, { timeout: 120_000 + 200 * TREES }, async () => {
  const seen = { feasible: 0, infeasible: 0, uneven: 0 };
  for (let seed = 1; seen.feasible < TREES; seed++) {
    const { network, options } = seededCommunity(seed);
    const objective = LOAD_OBJECTIVES[seed % 3];
    const answer = await solve(network, { ...options, objective, sharing: "free" });
    const fair = fairLoads(network, options);
    expect(answer.status, `seed ${seed}`).toBe(fair ? "optimal" : "infeasible");
    seen[fair ? "feasible" : "infeasible"]++;
    if (!fair) continue;
    expect(answer.sources.map(({ id }) => id).sort()).toEqual([...fair.loads.keys()].sort());
    for (const { id, load } of answer.sources) expect(load, `seed ${seed}, ${id}`).toBeCloseTo(fair.loads.get(id), 6);
    const maxLoad = Math.max(0, ...[...fair.loads].flatMap(([id, load]) => (options.backup.includes(id) ? [] : load)));
    expect(answer.value, `seed ${seed}`).toBeCloseTo([maxLoad, fair.minLoad, maxLoad - fair.minLoad][seed % 3], 6);
    expectFlowsWithinLimits(network, options, answer);
    if (answer.loadReserve > 0) seen.uneven++;
  }
  expect(Math.min(seen.infeasible, seen.uneven)).toBeGreaterThan(TREES / 5);
});
