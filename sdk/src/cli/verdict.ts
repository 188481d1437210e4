// What a result of solve, which knows no voltages, does to the real grid.
import { type Grid, GridbalanceError, type PowerFlow, powerFlow, type Solution } from "gridbalance";
import { hasImpedances, type NetworkAndGrid, switchingOf } from "gridbalance/formats";
import { type Changes, isAnswer, percent, power, quote } from "gridbalance/report";
import { voltage } from "./grid/figures.ts";
import { describeViolations, NOT_RADIAL } from "./grid/flow-report.ts";
import type { Verdict } from "./network/solution.ts";

/** The least rise of a loading that the report's figures show. */
const NOTICEABLE = 0.001;

const USE_PLAN = "For switching that holds under an AC power flow, use gridbalance plan.";

/** There is none for a file without impedances. */
export async function verdictOn(
  { grid, gridError }: NetworkAndGrid,
  solution: Solution,
  { lost = [], set }: Changes,
): Promise<Verdict | undefined> {
  if (gridError) return isAnswer(solution) ? unchecked(gridError) : undefined;
  if (!grid || !hasImpedances(grid)) return undefined;
  if (!isAnswer(solution))
    return { alarms: false, sentences: [`This model leaves the file's impedances out. ${USE_PLAN}`] };
  if (set) return unchecked({ message: "--set changes the network, and not the grid that it comes from." });
  try {
    const switching = switchingOf(grid, solution, lost);
    const generator = lost.find((id) => !isInGrid(grid, id));
    if (generator) return unchecked({ message: `A power flow cannot take the generator ${quote(generator)} out.` });
    const after = await powerFlow(grid, switching);
    const isStored = switching.actions.length + switching.lost.length === 0;
    return compared(after, isStored ? undefined : await powerFlow(grid));
  } catch (error) {
    if (error instanceof GridbalanceError && error.code !== "internal") return unchecked(error);
    throw error;
  }
}

function isInGrid(grid: Grid, lost: string): boolean {
  return switchingOf(grid, {}, [lost]).lost.length > 0;
}

function unchecked({ message }: Pick<Error, "message">): Verdict {
  return { alarms: true, sentences: [`This result could not be checked by an AC power flow. ${message}`] };
}

function compared(after: PowerFlow, stored: PowerFlow | undefined): Verdict {
  const [worst] = after.violations;
  if (!after.converged) {
    return { alarms: true, sentences: [`This result has no AC power flow. ${worst?.message ?? ""}`, USE_PLAN] };
  }
  const isWorse = stored !== undefined && after.maxLoading > stored.maxLoading + NOTICEABLE;
  const was = stored ? ` As stored: ${describeViolations(stored)}.` : "";
  const outcome = worst
    ? `breaks limits: ${describeViolations(after)}. ${worst.message}${was}`
    : `keeps every limit${isWorse ? ", but raises the highest loading" : ""}.`;
  const meshed = after.radial ? "" : ` ${NOT_RADIAL}`;
  return {
    alarms: worst !== undefined || isWorse,
    sentences: [`Under an AC power flow, this result ${outcome}`, describeChange(after, stored) + meshed, USE_PLAN],
  };
}

function describeChange(after: PowerFlow, stored: PowerFlow | undefined): string {
  const figure = (
    name: string,
    key: "maxLoading" | "minVoltage" | "losses",
    show: (value: number) => string,
  ): string[] => {
    if (Number.isNaN(after[key])) return [];
    return [`${name} ${stored?.converged ? `${show(stored[key])} → ` : ""}${show(after[key])}`];
  };
  const figures = [
    ...figure("highest loading", "maxLoading", percent),
    ...figure("lowest voltage", "minVoltage", voltage),
    ...figure("losses", "losses", power),
  ];
  return `The power flow gives: ${figures.join(", ")}.`;
}
