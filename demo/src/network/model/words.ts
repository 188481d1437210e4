import Big from "big.js";
import type { Answer, Loads, Objective } from "gridbalance";

interface ObjectiveWords {
  title: string;
  hint: string;
  /** The name of the figure that it makes best. */
  figure: string;
  of: (loads: Loads) => number;
}

const highest = { figure: "Highest load", of: (loads: Loads): number => loads.maxLoad };

export const objectives: Record<Objective, ObjectiveWords> = {
  "min-max-load": { title: "Lower the highest load", hint: "Relieve the busiest source", ...highest },
  "max-min-load": {
    title: "Raise the lowest load",
    hint: "Leave no source idle",
    figure: "Lowest load",
    of: (loads) => loads.minLoad,
  },
  "min-load-reserve": {
    title: "Narrow the spread",
    hint: "Highest load minus lowest",
    figure: "Spread of loads",
    of: (loads) => loads.loadReserve,
  },
  feasible: { title: "Just supply everyone", hint: "Any way within the limits", ...highest },
};

/** What is proved about an answer. Bounds and gaps are rounded outward, so that the words stay true. */
export function proofWords(answer: Answer, objective: Objective): { status: string; proof: string } {
  if (objective === "feasible") return { status: "Feasible", proof: "Everyone is supplied within the limits." };
  if (answer.status === "optimal")
    return { status: "Proved optimal", proof: "Gap 0: nothing does better under these rules." };

  return {
    status: answer.status === "stopped" ? "Best found" : "Within tolerance",
    proof: `Gap ${gapWords(answer)}: nothing can beat ${boundWords(answer.bound, objective)}.`,
  };
}

export function gapWords({ value, bound }: Answer): string {
  return `${new Big(value).minus(bound).abs().times(100).prec(2, Big.roundUp)} points`;
}

export function boundWords(bound: number, objective: Objective): string {
  return `${new Big(bound).times(100).round(2, objective === "max-min-load" ? Big.roundUp : Big.roundDown)}%`;
}
