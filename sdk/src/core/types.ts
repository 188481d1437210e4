export interface SearchOptions {
  /** Throws the work away: the call rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Milliseconds. */
  timeLimit?: number | undefined;
  /** Steps, counted the same on every machine. */
  workLimit?: number | undefined;
  /** Megabytes that the search's tables may take. Default 512. */
  memoryLimit?: number | undefined;
  /** Ends the search as a limit does: the call resolves with the best answer so far, and its bound. */
  stopSignal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** The best value so far, and what no answer can beat. */
export interface Progress {
  value: number;
  bound: number;
}

export interface SwitchingAction {
  id: string;
  action: "open" | "close";
}

/** The check of one option's value. */
export interface OptionRule {
  /** Completes "it must be …". */
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export interface SolverOptions {
  /** The module: its URL (in Node also a path), its bytes or a `WebAssembly.Module`. Default: the package's own. */
  wasm?: string | URL | ArrayBuffer | ArrayBufferView | object | undefined;
  /** Run off the calling thread. Default true in a browser's page, and false elsewhere. */
  worker?: boolean | undefined;
}
