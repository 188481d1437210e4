import type { Solution } from "../core/types.ts";

export const EXIT = { solved: 0, infeasible: 1, badInput: 2, noAnswer: 3, fault: 70 } as const;

export function exitStatusOf({ status }: Solution): number {
  if (status === "infeasible") return EXIT.infeasible;
  return status === "unknown" ? EXIT.noAnswer : EXIT.solved;
}

/** A fault in the command line or its files. `hint` goes on a line of its own. */
export class UsageError extends Error {
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}
