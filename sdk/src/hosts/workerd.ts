import { loadError } from "../core/load.ts";
import type { WarmingHost } from "../core/solver.ts";
import { isOnGrid } from "../core/wire.ts";
import compiled from "./gridbalance.wasm";
import { warmUp } from "./warm-up.ts";

const STEPS_PER_MILLISECOND = 20_000;
/** A Worker has 128 MB in all. */
const DEFAULT_MEMORY_LIMIT = 16;

// One request may not wait on another's timers, so this host has no pause: a call runs to its end at once.
export const host: WarmingHost = {
  // Start-up has a second of CPU time, and a request on the free plan 10 ms.
  preloaded: compiled,
  warmUp,
  prefersWorker: () => false,

  async load(place) {
    if (place === undefined) return compiled;
    const cure = "Leave the option wasm out, or import the .wasm file and pass that module.";
    throw loadError(place, "Cloudflare Workers cannot compile WebAssembly at run time", undefined, cure);
  },

  // The clock stands still while a Worker computes, so time is counted in steps too. A grid whose power flow passes
  // the ceiling is refused, which a time limit must never cause, so there the runner moves the module's clock instead.
  adjust(header) {
    const timeInSteps = isOnGrid(header) ? 0 : header.timeLimit * STEPS_PER_MILLISECOND;
    const limits = [header.workCeiling, timeInSteps].filter((limit) => limit > 0);
    const workCeiling = limits.length > 0 ? Math.min(...limits) : 0;
    return { ...header, workCeiling, memoryLimit: header.memoryLimit || DEFAULT_MEMORY_LIMIT };
  },
};
