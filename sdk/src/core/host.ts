import type { Pause } from "./local-runner.ts";
import type { Header } from "./wire.ts";
import type { Spawn } from "./worker-runner.ts";

/** All that differs between Node, browsers and Cloudflare Workers. The build puts one of them in as `#host`. */
export interface Host {
  /** Absent where each call must run to its end at once. */
  pause?: Pause;
  /** The package's own module, where it comes compiled. Then the shared solver starts as the script loads. */
  preloaded?: WebAssembly.Module;
  /** Loads the module from a place, by default the package's own copy. */
  load(place?: string | URL): Promise<WebAssembly.Module>;
  /** Absent where there are no workers. */
  spawn?: Spawn;
  /** How many threads can run at once, which sets a batch's default number of workers. */
  cores?(): number;
  prefersWorker(): boolean;
  /** Fits a call's limits to the host. */
  adjust?(header: Header): Header;
}
