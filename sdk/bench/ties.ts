import { existsSync, readFileSync } from "node:fs";
import type { SolveOptions } from "gridbalance";
import { type ReadOptions, readNetwork } from "gridbalance/formats";
import { type Context, megabytes, SHARED, timed, timeOf, withFreshSolver } from "./measure.ts";
import { awkwardMeshes } from "./meshes.ts";
import { figure, row, table, target } from "./report.ts";

const SHARINGS = ["none", "equal"] as const;
const FILES: [path: string, options?: ReadOptions][] = [
  ["matpower/case16ci.m", { sourceCapacity: 15 }],
  ["matpower/case70da.m"],
  ["pandapower/mv_oberrhein.json"],
  ["pandapower/lv_schutterwald.json"],
];

const load = (value = Number.NaN): string => String(Number(value.toFixed(5)));
const duration = (seconds: number): string => (seconds < 0.05 ? "under 0.1" : seconds.toFixed(1));

export async function measureTies({ solver }: Context): Promise<void> {
  if (!existsSync(new URL("networks/", SHARED))) {
    console.log("\nTies are not measured on real networks, since ../shared/networks is absent.");
    return;
  }
  table("Moving the ties", "File", "As stored", "Sharing", "Found", "Bound", "Actions", "Seconds");
  for (const [path, options] of FILES) {
    const { network } = readNetwork(readFileSync(new URL(`networks/${path}`, SHARED)), options);
    for (const sharing of SHARINGS) {
      const [solution, time] = await timed(() => solver.solve(network, { ties: "choose", sharing }));
      if (!("orientation" in solution)) throw new Error(`${path} ended as "${solution.status}".`);
      const bound = solution.status === "optimal" ? "optimal" : load(solution.bound);
      const found = [load(solution.value), bound, String(solution.actions?.length), duration(time / 1000)];
      row(`\`${path.split("/")[1]}\``, load(solution.before?.maxLoad), sharing, ...found);
    }
  }
}

export async function measureTieLimits(): Promise<void> {
  table("Ties chosen on 100,000 nodes, with a time limit of 1 s", "Shape", "Longest run, ms", "Most memory, MB");
  const runs = SHARINGS.flatMap((sharing): SolveOptions[] => [{ sharing }, { sharing, objective: "min-load-reserve" }]);
  for (const [name, network] of awkwardMeshes(100_000)) {
    let [longest, most] = [0, 0];
    for (const options of runs) {
      await withFreshSolver(async (solver) => {
        const time = await timeOf(() => solver.solve(network, { ...options, ties: "choose", timeLimit: 1000 }));
        longest = Math.max(longest, time);
        most = Math.max(most, megabytes(solver));
      });
    }
    row(name, figure(longest), figure(most));
    target(`${name}, ties chosen: a time limit of 1 s kept to within 0.5 s`, longest <= 1500);
    target(`${name}, ties chosen: 256 MB`, most < 256);
  }
}
