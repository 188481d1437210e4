import Big from "big.js";
import type { Plan, PlanAction, PlanObjective } from "gridbalance";
import { percentBound, plural, type Terms } from "gridbalance/report";
import { amount, type FigureWords, nameOf, percent, UTILIZATION_LABEL } from "../../shared/model/words.ts";
import type { Drawing } from "./drawing.ts";

/** Takes MW. */
export function power(value: number): string {
  return value !== 0 && Math.abs(value) < 1 ? amount(value * 1000, "kW") : amount(value, "MW");
}

/** Takes MW. Losses are compared with each other, so they keep to one unit. */
export function losses(value: number): string {
  return amount(value * 1000, "kW");
}

export function voltage(perUnit: number): string {
  return `${perUnit.toFixed(3)} pu`;
}

export const goals: Record<PlanObjective, FigureWords & { title: string; hint: string }> = {
  "min-max-loading": {
    title: "Lower the highest loading",
    hint: "Of a transformer, line or source",
    figure: "Highest loading",
    format: (value) => percent(value),
    formatBound: (search) => percentBound(search, 1),
  },
  "min-losses": {
    title: "Lower the losses",
    hint: "In lines and transformers",
    figure: "Losses",
    format: losses,
    formatBound: ({ bound }) => losses(new Big(bound).prec(4, Big.roundDown).toNumber()),
  },
  "min-actions": {
    title: "Switch the least",
    hint: "Just keep within the limits",
    figure: "Actions needed",
    format: (value) => String(value),
    formatBound: ({ bound }) => plural(Math.floor(bound), "action"),
  },
};

export function planProofWords({ status, objective, value, bound }: Plan): { status: string; proof: string } {
  if (status === "optimal") return { status: "Proved optimal", proof: "No plan does better under these rules." };
  return {
    status: status === "stopped" ? "Best found" : "Within tolerance",
    proof:
      bound > 0 ? `No plan can beat ${goals[objective].formatBound({ value, bound })}.` : "A better plan may exist.",
  };
}

export function branchName({ elements, equipmentPlace }: Drawing, id: string): string {
  return nameOf(elements[equipmentPlace.get(id) as number]);
}

/** The switches of a step, by the file's names. */
export function switchNames({ elements, equipmentPlace }: Drawing, { id, switches }: PlanAction): string[] {
  const element = elements[equipmentPlace.get(id) as number];
  const own = element.kind === "branch" ? (element.item.switches ?? []) : [];
  return switches.map((wanted) => nameOf(own.find((each) => each.id === wanted) ?? { id: wanted }));
}

/** One name for a step: that of its switch, or of its branch where it takes several or the switch is just a file's row. */
export function stepName(drawing: Drawing, step: PlanAction): string {
  const names = switchNames(drawing, step);
  return names.length === 1 && !/\brow \d+$/.test(names[0]) ? names[0] : branchName(drawing, step.id);
}

/** The labels of the controls that set the options of `plan`. */
export const controlNames = {
  maxActions: "Most actions",
  minVoltage: "Lowest voltage",
  maxVoltage: "Highest voltage",
  utilization: UTILIZATION_LABEL,
};

/** The page's own terms for the SDK's messages: equipment as the picture names it, and options as their controls. */
export function termsOf({ elements, equipmentPlace, busPlace }: Drawing): Terms {
  const options = new Map(Object.entries(controlNames).map(([option, label]) => [option, `"${label}"`]));
  options.set("epsilon", "a negligible amount");
  return {
    option: (name) => options.get(name),
    advice(option, choice) {
      if (option === "objective") return `choose "${goals[choice as PlanObjective].title}"`;
      // No control raises the search's limit.
      return option === "workLimit" ? "" : undefined;
    },
    id(id) {
      const places = [equipmentPlace.get(id), busPlace.get(id)].filter((place) => place !== undefined);
      // An id that a bus shares with a branch could mean either.
      return places.length === 1 ? nameOf(elements[places[0]]) : id;
    },
  };
}
