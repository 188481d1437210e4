// Puts what a power flow finds into words.
import { quote } from "../wording.ts";
import type { Breach } from "./breach.ts";
import type { GridViolation } from "./results.ts";

/** Rounds to so many decimals, or to as many more as tell the figure from another. */
function apart(value: number, other: number, decimals: number): string {
  let scale = 10 ** decimals;
  while (scale < 1e9 && value !== other && Math.round(value * scale) === Math.round(other * scale)) scale *= 10;
  return String(Math.round(value * scale) / scale);
}

export function percent(loading: number, other = Number.NaN): string {
  return `${apart(100 * loading, 100 * other, 1)}%`;
}

export function power(megawatts: number): string {
  const [figure, unit] = Math.abs(megawatts) < 1 ? [1000 * megawatts, "kW"] : [megawatts, "MW"];
  return `${Number(figure.toPrecision(4))} ${unit}`;
}

export function violationOf(breach: Breach): GridViolation {
  const { kind, element, value, limit } = breach;
  const violation: GridViolation = { kind, id: element.id, message: sentenceOf(breach) };
  if (!Number.isNaN(value)) violation.value = value;
  if (!Number.isNaN(limit)) violation.limit = limit;
  return violation;
}

function sentenceOf(breach: Breach): string {
  const name = quote(breach.element.id);
  if (breach.kind === "no-convergence") return failureOf(breach);
  if (breach.kind !== "unsupplied") return `${name} is ${excessOf(breach)}.`;
  return breach.value > 0 ? `${name} has no supply for its ${power(breach.value)}.` : `${name} has no supply.`;
}

/** Completes "it is …" for a voltage or a loading. */
export function excessOf({ kind, value, limit }: Breach, bound = "its limit of"): string {
  if (kind === "overload") return `loaded to ${percent(value, limit)}, above ${bound} ${percent(limit, value)}`;
  const side = kind === "undervoltage" ? "below" : "above";
  return `at ${apart(value, limit, 3)} per unit, ${side} ${bound} ${apart(limit, value, 3)}`;
}

function failureOf({ cause, element, value }: Breach): string {
  const name = quote(element.id);
  if (cause === "set-points") {
    const holder = element.list === "buses" ? `The generator at ${name}` : name;
    return `${holder} is joined, with no impedance between, to a source or generator that holds another voltage or angle. Give both the same, or open a coupler between them.`;
  }
  if (cause === "ratios") {
    return `${name} lies on a loop with no impedance whose ratios or phase shifts do not cancel, so the current in it has no bound. Give its transformers their impedances, or open the loop.`;
  }
  if (value === 0) {
    return `The power flow finds no solution near ${name}, even with hardly any load. Check the impedances, ratios and phase shifts there, and that the units are kV, MW, Ω and µS.`;
  }
  const cure =
    value < 0.1 ? "Check that the units are kV, MW and Ω." : "Lower the power there, or feed it by another way.";
  const share = Number((100 * value).toPrecision(value < 0.99 ? 2 : 4));
  return `The voltage collapses, first at ${name}: the power flow finds a solution only up to about ${share}% of the load and generation. ${cure}`;
}

const MOST_NAMED = 3;

/** `"a", "b", "c" and 4 more`. */
export function someOf(ids: readonly string[]): string {
  const names = ids.slice(0, MOST_NAMED).map(quote);
  if (ids.length > MOST_NAMED) names.push(`${ids.length - MOST_NAMED} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** `loops` holds a branch of each closed loop that has no impedance. */
export function flowWarnings(lossless: boolean, loops: readonly string[]): string[] {
  const warnings: string[] = [];
  if (lossless) warnings.push("The grid has no impedances, so its flows are lossless and it has no voltages.");
  if (loops.length > 0) {
    const closes = loops.length > 1 ? "each close" : "closes";
    warnings.push(
      `${someOf(loops)} ${closes} a loop of zero impedance. Its branches share the flow as if their impedances were equal, so their real loadings may differ.`,
    );
  }
  return warnings;
}
