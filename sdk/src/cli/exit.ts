import { GridbalanceError, type Solution } from "gridbalance";

export const EXIT = { solved: 0, infeasible: 1, badInput: 2, noAnswer: 3, remote: 69, fault: 70, output: 74 } as const;

const BAD_INPUT = /^(invalid-.*|unreadable-file|too-large)$/;

export function exitStatusOf({ status }: Pick<Solution, "status">): number {
  if (status === "infeasible") return EXIT.infeasible;
  return status === "unknown" ? EXIT.noAnswer : EXIT.solved;
}

export function exitStatusOfError(error: unknown): number {
  if (error instanceof OutputError) return EXIT.output;
  if (!(error instanceof GridbalanceError)) return error instanceof UsageError ? EXIT.badInput : EXIT.fault;
  if (error.code === "remote") return EXIT.remote;
  return BAD_INPUT.test(error.code) ? EXIT.badInput : EXIT.fault;
}

/** From the best to the worst. */
const STATUSES: number[] = [EXIT.solved, EXIT.noAnswer, EXIT.infeasible, EXIT.badInput, EXIT.remote, EXIT.fault];

/** The command exits with the status of its worst scenario. */
export function recordStatus(outcome: Pick<Solution, "status"> | { status: "error"; error: Error }): void {
  const status = outcome.status === "error" ? exitStatusOfError(outcome.error) : exitStatusOf(outcome);
  if (STATUSES.indexOf(status) > STATUSES.indexOf(Number(process.exitCode ?? 0))) process.exitCode = status;
}

/** A fault in the command line or its files. `hint` goes on a line of its own. */
export class UsageError extends Error {
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

/** A file that could not be written. */
export class OutputError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
