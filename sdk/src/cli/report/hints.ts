import { GridbalanceError } from "../../core/error.ts";
import type { Network, SolveOptions } from "../../core/types.ts";
import { plural } from "../../formats/messages.ts";
import type { Page } from "../terminal/page.ts";

export const LOOP_HINT = "Add --ties choose to let the solver pick which switches to open.";

export function isLoopError(error: unknown): boolean {
  return (
    error instanceof GridbalanceError &&
    error.code === "invalid-network" &&
    /^The network has a closed loop/.test(error.message)
  );
}

/** Points to --ties choose, if ties were kept and there are any to move. */
export function addTiesHint(page: Page, network: Network, { ties }: Pick<SolveOptions, "ties">, goal: string): void {
  const count = network.nodes.filter((node) => node.type === "switch" && node.open && !node.outOfService).length;
  if (ties === "choose" || count === 0) return;
  page.gap();
  page.say(
    `${plural(count, "open tie was", "open ties were")} kept open. Add --ties choose to move the open points, which may ${goal}.`,
    "cyan",
  );
}
