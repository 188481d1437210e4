import type { Plan, PowerFlow } from "gridbalance";
import type { GridProject } from "./project.ts";

/** A grid's flow comes first, and its plan after. */
export interface Planned {
  kind: "planned";
  project: GridProject;
  before: PowerFlow;
  plan?: Plan | undefined;
}

export type Outcome = Planned | { kind: "failed"; project: GridProject; error: Error };

/** A grid after the first `done` steps of its plan. */
export interface Stage extends Planned {
  done: number;
  flow: PowerFlow;
  /** The user has stepped here. */
  isPicked: boolean;
}
