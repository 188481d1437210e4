// Puts the notes of a plan into words for an operator: what, where, and what to try.
import { quote } from "../wording.ts";
import type { Breach, Finding } from "./breach.ts";
import type { DarkPart, GridViolation, Plan, PlanNote, PlanObjective } from "./results.ts";
import { excessOf, percent, power, someOf, violationOf } from "./violations.ts";

export interface Aim {
  objective: PlanObjective;
  maxActions: number | undefined;
}

/** What the words depend on, besides the finding itself. */
export interface Setting extends Aim, Pick<Plan, "status" | "before"> {}

type Words = Pick<PlanNote, "message" | "option" | "choice" | "advice">;

const SEARCH_LONGER = { option: "workLimit", advice: "Raise `timeLimit` or `workLimit`" } as const;
const WITH_VALUE: PlanNote["kind"][] = ["held-back", "bottleneck", "left-out"];

const LOOSENED_BY: Partial<Record<Breach["kind"], Words>> = {
  undervoltage: { option: "minVoltage", message: "A lower `minVoltage` would allow it." },
  overvoltage: { option: "maxVoltage", message: "A higher `maxVoltage` would allow it." },
  overload: { option: "utilization", message: "A higher `utilization` would allow it." },
};

export function noteOf(setting: Setting, finding: Finding): PlanNote {
  const { kind, element, breach, value } = finding;
  const id = (element ?? breach?.element)?.id;
  const figures = { ...(WITH_VALUE.includes(kind) && { value }), ...(breach && { violation: violationOf(breach) }) };
  return { kind, ...wordsOf(setting, finding, quote(id ?? "")), ...(id !== undefined && { id }), ...figures };
}

function wordsOf(setting: Setting, finding: Finding, name: string): Words {
  const { kind, breach, value } = finding;
  switch (kind) {
    case "no-harm": {
      if (finding.reason) return explanationOf(setting, finding);
      const left = breach ? ` After it, ${lowered(violationOf(breach).message)}` : "";
      return {
        message: `No state was found that keeps all limits, so the plan makes nothing worse than it is.${left}`,
      };
    }
    case "held-back":
      return heldBack(setting, finding);
    case "bottleneck":
      return { message: `${name} has the highest loading that switching can change, ${percent(value)}.` };
    case "left-out":
      return {
        message: `${name} is loaded to ${percent(value)}, but feeds the same consumers in every state, so no switching relieves it.`,
      };
    case "closed-loop":
      return {
        message: `${name} lies on a loop, or on a path between two grid connections, with no switch that may open. It stays closed.`,
      };
    case "unchecked":
      return searchLonger("The final state is checked, but not every state between the steps.");
    case "no-gain":
    case "no-plan":
      return explanationOf(setting, finding);
  }
}

function heldBack(setting: Setting, { breach, value }: Finding): Words {
  const gain = `Another state would give ${figureOf(setting.objective, value)}`;
  if (breach) return loosening(`${gain}, but ${consequenceOf(setting, breach)}.`, breach);
  return {
    message: `${gain}, but takes more than ${capOf(setting)}. Raise \`maxActions\` to allow it.`,
    option: "maxActions",
  };
}

function explanationOf(setting: Setting, { kind, reason, breach }: Finding): Words {
  const asItIs = breach ? ` As it is, ${lowered(violationOf(breach).message)}` : "";
  switch (reason) {
    case "no-ties":
      return {
        message:
          "There is nothing to switch: no switch that may move lies on a loop, or between two grid connections. Check that the ties are in the grid, in service, and have switches.",
      };
    case "no-ratings":
      return orObjective(
        "Nothing whose loading can change has a rating. Give the lines, transformers or sources their ratings",
        "min-losses",
      );
    case "no-impedances":
      return orObjective(
        "The grid has no impedances, so it has no losses to lower. Give its branches r and x",
        "min-max-loading",
      );
    case "too-few-actions": {
      const need = kind === "no-plan" ? "Making the grid radial" : "Moving an open point";
      return { message: `${need} takes more than ${capOf(setting)}. Raise \`maxActions\`.`, option: "maxActions" };
    }
    case "already-best":
      return alreadyBest(setting);
    case "limits-broken": {
      const advice = loosening("", breach);
      const cure = advice.option ? ` Loosen \`${advice.option}\` to get a plan.` : "";
      return { ...advice, message: `Every state that was found breaks a limit.${asItIs}${cure}` };
    }
    case "loops-opened": {
      const price = breach ? `: ${consequenceOf(setting, breach)}` : "";
      return {
        message: `No radial state was found that keeps all limits, and opening the loops that are closed now does harm${price}. The plan makes nothing worse than opening them alone would. If a loop is meant to stay closed, name its switches in \`fixed\`.`,
        option: "fixed",
      };
    }
    case "collapse":
      return { message: `The power flow has no solution in any state that was found.${asItIs}` };
    case "":
      return searchLonger("The search ended before it found a plan.");
  }
}

function alreadyBest({ objective, status }: Setting): Words {
  const [figure, other] =
    objective === "min-losses" ? ["losses", "min-max-loading"] : ["highest loading", "min-losses"];
  const finding =
    objective === "min-actions"
      ? "No action was found that would supply more, or mend a broken limit."
      : `No state was found that keeps the limits and lowers the ${figure} by more than \`epsilon\`.`;
  if (status === "stopped") {
    const cure = "The search ended before it had ruled all states out, and a higher `workLimit` lets it go on.";
    return { message: `${finding} ${cure}`, option: "workLimit" };
  }
  if (objective === "min-actions") return { message: finding };
  return orObjective(`${finding} Try looser limits`, other);
}

function orObjective(start: string, choice: string): Words {
  const advice = `set \`objective\` to ${choice}`;
  return { message: `${start}, or ${advice}.`, option: "objective", choice, advice };
}

function searchLonger(before: string, after = ""): Words {
  return { message: `${before} ${SEARCH_LONGER.advice}.${after}`, ...SEARCH_LONGER };
}

export function darkWords(setting: Setting, part: Omit<DarkPart, "message">, breach: Breach | undefined): Words {
  const { buses, demand, shed, cause } = part;
  const where = `${power(demand)} at ${someOf(buses)}`;
  const ofWhich = shed < demand ? `${power(shed)} of that` : "It";
  const shedding = shed > 0 ? ` ${ofWhich} still had supply, and is shed so that the limits hold.` : "";
  if (cause === "cut-off") return { message: `${where} stays dark: no switch that may move leads there.` };
  if (cause === "limit") {
    const why = breach ? consequenceOf(setting, breach) : "a limit would be broken";
    return loosening(`${where} stays dark: if it were supplied, ${why}.${shedding}`, breach);
  }
  if (setting.maxActions === undefined)
    return searchLonger(`${where} stays dark: the search ended before it found a way there.`, shedding);
  const why = `no way to supply it was found within ${capOf(setting)}. Raise \`maxActions\`.`;
  return { message: `${where} stays dark: ${why}${shedding}`, option: "maxActions" };
}

function consequenceOf({ before }: Setting, breach: Breach): string {
  const name = quote(breach.element.id);
  if (breach.kind === "unsupplied") return `${name} would have no supply`;
  if (breach.kind === "no-convergence") return `the power flow would have no solution near ${name}`;
  // Where a plan must do no harm, what is outside its limit is held to its present figure.
  const isPresent = ({ id, value = Number.NaN }: GridViolation): boolean =>
    id === breach.element.id && Math.abs(value - breach.limit) < 1e-6;
  return `${name} would be ${excessOf(breach, before.violations.some(isPresent) ? "its present" : undefined)}`;
}

function loosening(sentence: string, breach: Breach | undefined): Words {
  const cure = breach && LOOSENED_BY[breach.kind];
  return cure ? { message: `${sentence} ${cure.message}`, option: cure.option } : { message: sentence };
}

function figureOf(objective: PlanObjective, value: number): string {
  if (objective === "min-actions") return `a plan of ${countOf(value)}`;
  return objective === "min-losses" ? `losses of ${power(value)}` : `a highest loading of ${percent(value)}`;
}

function capOf({ maxActions }: Aim): string {
  return maxActions === undefined ? "the actions allowed" : countOf(maxActions);
}

function countOf(actions: number): string {
  return actions === 1 ? "1 action" : `${actions} actions`;
}

/** Lets a sentence go on from another's start. */
function lowered(sentence: string): string {
  return sentence.replace(/^The /, "the ");
}
