import type { Grid } from "../core/grid/types.ts";
import type { Network } from "../core/network/types.ts";
import type { Calls } from "../core/solver.ts";

const SECTIONS = 12;
/** Steps for each plan, so that start-up stays short however the search is tuned. */
const WORK = 100_000;

/** A line of consumers and switches, with a source at each end and in the middle. */
function smallNetwork(): Network {
  const network: Network = { nodes: [], edges: [] };
  for (let i = 0; i <= SECTIONS; i++) {
    network.nodes.push({ id: `p${i}`, type: "sink", demand: 1 + i / 10 }, { id: `w${i}`, type: "switch" });
    network.edges.push({ from: `p${i}`, to: `w${i}`, capacity: 20 });
    if (i > 0) network.edges.push({ from: `w${i - 1}`, to: `p${i}` });
    if (i % (SECTIONS / 2) !== 0) continue;
    network.nodes.push({ id: `s${i}`, type: "source", capacity: 20 + i });
    network.edges.push({ from: `s${i}`, to: `p${i}` });
  }
  return network;
}

/** A feeder between two grid connections, whose open point is off its middle. */
function smallGrid(): Grid {
  const buses = Array.from({ length: SECTIONS + 1 }, (_, i) => ({ id: `b${i}`, kv: 20 }));
  const line = { r: 0.3, x: 0.2, b: 100, maxKa: 0.3 };
  return {
    format: "gridbalance-grid",
    version: 1,
    buses,
    branches: buses.slice(1).map(({ id }, i) => {
      return { ...line, id: `l${i}`, from: buses[i].id, to: id, switches: [{ id: `w${i}`, open: i === 3 }] };
    }),
    sources: [0, SECTIONS].map((i) => ({ id: `s${i}`, bus: buses[i].id })),
    loads: buses.map(({ id }) => ({ id, bus: id, p: 0.5, q: 0.1 })),
  };
}

/**
 * Starts the module, and runs the usual calls once, since the engine compiles each function when it is first called.
 * The calls must be those of a host that runs them at once. A fault is left for a caller to meet.
 */
export function warmUp(calls: Calls): void {
  const [network, grid] = [smallNetwork(), smallGrid()];
  void Promise.allSettled([
    calls.solve(network),
    calls.solve(network, { objective: "max-min-load" }),
    calls.solve(network, { objective: "min-load-reserve" }),
    calls.evaluate(network, network.edges),
    calls.powerFlow(grid),
    calls.plan(grid, { workLimit: WORK }),
    calls.plan(grid, { lost: ["l8"], workLimit: WORK }),
  ]);
}
