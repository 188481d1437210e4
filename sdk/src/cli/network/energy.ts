// The sums of a series.
import type { Scenario } from "gridbalance";
import { type Energy, hoursPerStep, type MemberEnergy, plural } from "gridbalance/report";
import { shortPercent } from "../figures.ts";
import { type FlagGroup, parseDuration, type Values } from "../flags.ts";
import { warn } from "../input.ts";
import { FIGURE, LABEL, NAME } from "../terminal/columns.ts";
import type { Page } from "../terminal/page.ts";
import { amount } from "./figures.ts";
import type { Catalogue } from "./flows.ts";
import { addSupplies } from "./supplies.ts";

const HOUR = 3_600_000;
const MOST_MEMBERS = 25;

export const SUMMING: FlagGroup = {
  title: "Summing up",
  rules: {
    step: {
      expected: "a length of time with its unit, such as 15min or 1h",
      accepts: (value) => Number.isFinite(value) && Number(value) > 0,
    },
  },
  flags: {
    sum: {
      help: "sum up each member's energy, as a report does with --backup or --trace; with --csv or --json, print the sums in place of the steps",
    },
    step: {
      value: "TIME",
      // A bare 15 would be milliseconds.
      parse: (text) => (/\d$/.test(text) ? NaN : parseDuration(text)),
      help: "the length of a step, as 15min or 1h (default: from the times in the profile, else 1h)",
    },
  },
};

export function stepHoursOf(scenarios: Scenario[], values: Values): number {
  const hours = typeof values.step === "number" ? values.step / HOUR : hoursPerStep(scenarios);
  if (hours !== undefined) return hours;
  warn(
    ["The steps are not named by evenly spaced times, so each counts as an hour. Give their length with --step."],
    values,
  );
  return 1;
}

export function addEnergyTotals(page: Page, energy: Energy): void {
  const { steps, hours, stepsLeftOut, demand, fromBackups, localShare, members } = energy;
  if (steps === 0) return;
  page.gap();
  const split = members.some(({ isBackup }) => isBackup)
    ? ` The backups gave ${amount(fromBackups)}, and ${shortPercent(localShare, 1)} was met locally.`
    : "";
  page.say(`Over ${amount(hours)} h, the demand was ${amount(demand)}.${split}`, "bold");
  if (stepsLeftOut > 0) page.say(`The sums leave out ${plural(stepsLeftOut, "step")} with no answer.`, "yellow");
  const length = hours < steps ? `${amount((60 * hours) / steps)} min` : `${amount(hours / steps)} h`;
  page.say(`Energy is power times hours, so kW give kWh. Each step lasts ${length}.`, "dim");
}

export function addMembers(page: Page, catalogue: Catalogue, { steps, members, supplies }: Energy): void {
  if (steps === 0) return;
  const sorted = members.toSorted((a, b) => b.given - a.given || b.received - a.received);
  const ownUse = ({ output, given }: MemberEnergy): number => output - given;
  const hasOwnUse = members.some((member) => ownUse(member) > 0);
  const shown = (energy: number): string => (energy > 0 ? amount(energy) : "");
  const columns = [
    { ...NAME, title: "member" },
    { ...FIGURE, title: "given" },
    { ...FIGURE, title: "received" },
    { ...FIGURE, title: hasOwnUse ? "own use" : "" },
    LABEL,
  ];
  page.rows("Energy by member", sorted, MOST_MEMBERS, columns, (member) => [
    member.isBackup ? `${member.id} (backup)` : member.id,
    member.received > 0 ? shown(member.given) : amount(member.given),
    shown(member.received),
    shown(ownUse(member)),
    catalogue.label(member.id),
  ]);
  addSupplies(page, supplies);
}
