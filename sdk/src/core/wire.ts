// A call of the module, and its reply. The fields that cross are described in Go: see wire.generated.ts.
import type { SearchOptions } from "./types.ts";
import type { Header, Reply as Message } from "./wire.generated.ts";

export type { Header };

export function isOnGrid({ call }: Header): boolean {
  return call === "powerFlow" || call === "plan";
}

export interface Call {
  header: Header;
  columns: Uint8Array;
}

export interface Reply extends Omit<Message, "places"> {
  /** The numbers of a result. Its columns follow them in the same buffer. */
  record?: Float64Array;
}

/** The caller's hold on a running call. */
export type Controls = Pick<SearchOptions, "signal" | "stopSignal" | "onProgress">;

export type Run = (call: Call, controls: Controls) => Promise<Reply>;

/** Runs calls somewhere: on this thread or on another. */
export interface Runner {
  /** Settles once calls can be run. After a failure it can be tried again. */
  ready(): Promise<void>;
  run: Run;
  memoryBytes(): number;
  dispose(): void;
}
