import type { Progress, SolveOptions, SolverOptions } from "../core/types.ts";

/** The limits on time, work and memory hold for each scenario. */
export interface BatchOptions extends Omit<SolveOptions, "onProgress" | "stopSignal">, Pick<SolverOptions, "wasm"> {
  /** The most worker threads; 0 uses the calling thread. Default: one a core, up to 8, once the batch proves long. */
  workers?: number | undefined;
  /** Solve on a Cloudflare Worker that runs `createHandler`, and not on this machine. */
  remote?: RemoteOptions | undefined;
  /** News of the scenarios being solved, in any order. A remote batch gives none. */
  onProgress?: ((progress: Progress & { index: number }) => void) | undefined;
}

export interface RemoteOptions {
  /** The Worker's address, with its `basePath` if it has one. */
  url: string | URL;
  token?: string | undefined;
  /** The most requests at once. Default 6. */
  concurrency?: number | undefined;
  /** Milliseconds for one request, with its whole answer. Default 60,000. */
  timeout?: number | undefined;
  /** How often a request is sent again after a network error, a time-out, 429 or 5xx. Default 3. */
  retries?: number | undefined;
}
