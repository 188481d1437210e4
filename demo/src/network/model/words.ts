import Big from "big.js";
import type { Answer, Objective } from "gridbalance";
import { percentBound } from "gridbalance/report";

/** `figure` names what the objective makes best. */
export const objectives: Record<Objective, { title: string; hint: string; figure: string }> = {
  "min-max-load": { title: "Lower the highest load", hint: "Relieve the busiest source", figure: "Highest load" },
  "max-min-load": { title: "Raise the lowest load", hint: "Leave no source idle", figure: "Lowest load" },
  "min-load-reserve": { title: "Narrow the spread", hint: "Highest load minus lowest", figure: "Spread of loads" },
  feasible: { title: "Just supply everyone", hint: "Any way within the limits", figure: "Highest load" },
};

/** What is proved about an answer. Bounds and gaps are rounded outward, so that the words stay true. */
export function proofWords(answer: Answer, objective: Objective): { status: string; proof: string } {
  if (objective === "feasible") return { status: "Feasible", proof: "Everyone is supplied within the limits." };
  if (answer.status === "optimal")
    return { status: "Proved optimal", proof: "Gap 0: nothing does better under these rules." };

  return {
    status: answer.status === "stopped" ? "Best found" : "Within tolerance",
    proof: `Gap ${gapWords(answer)}: nothing can beat ${percentBound(answer)}.`,
  };
}

export function gapWords({ value, bound }: Answer): string {
  return `${new Big(value).minus(bound).abs().times(100).prec(2, Big.roundUp)} points`;
}
