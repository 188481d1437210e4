import type { Context } from "../measure.ts";
import { raceGridModel, raceRunpp } from "./flows.ts";
import { FEEDERS, raceProofs } from "./proofs.ts";
import { withPython } from "./python.ts";

/** What `--only` takes. */
export const PEER_PARTS = ["power-grid-model", "runpp", "scip", ...FEEDERS];

export function racePeers({ solver }: Context, only: string[] = PEER_PARTS): Promise<void> {
  return withPython(async (ask) => {
    const { versions, grids, feeders } = await ask("describe");
    const peers = Object.entries(versions).map((pair) => pair.join(" "));
    console.log(`\nCPU time, beside ${peers.join(", ")}.`);
    if (only.includes("power-grid-model")) await raceGridModel(solver, ask);
    if (only.includes("runpp")) await raceRunpp(solver, ask, grids);
    const chosen = FEEDERS.filter((name) => only.includes("scip") || only.includes(name));
    if (chosen.length > 0) await raceProofs(solver, ask, feeders, chosen);
  });
}
