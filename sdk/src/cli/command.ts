import type { FlagGroup, Values } from "./flags.ts";

export interface Command {
  name: string;
  /** What follows the name. */
  usage: string;
  summary: string;
  groups: FlagGroup[];
  examples: string[];
  /** Sets `process.exitCode` before it prints, so that the status holds if the reader leaves early. */
  run(files: string[], values: Values): Promise<void>;
}
