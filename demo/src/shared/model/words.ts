const amounts = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const wholes = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

export function amount(value: number, unit = ""): string {
  const digits = (value >= 1000 ? wholes : amounts).format(value);
  return unit ? `${digits} ${unit}` : digits;
}

/** Never shows an overload as 100%. */
export function percent(ratio: number, decimals = 1): string {
  if (!Number.isFinite(ratio)) return "over 100%";
  const rounded = Number((ratio * 100).toFixed(decimals));
  return ratio > 1 && rounded === 100 ? "over 100%" : `${rounded}%`;
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${wholes.format(number)} ${number === 1 ? one : many}`;
}

export function nameOf({ id, label }: { id: string; label?: string }): string {
  return label || id;
}

/** The SDK quotes an id as JSON does. */
const QUOTED = /"(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*"/gu;

/** A solver's message in the page's own terms: nodes by the names that the picture shows, and no SDK option. */
export function reworded(message: string, nameFor: (id: string) => string): string {
  return message.replace('set ties to "choose"', "let the ties move").replace(QUOTED, (quoted) => {
    const id = JSON.parse(quoted);
    return nameFor(id) === id ? quoted : `"${nameFor(id)}"`;
  });
}

export function verbOf(action: "open" | "close"): string {
  return action === "open" ? "Open" : "Close";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Lists those of the parts that are there. */
export function dotted(parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" · ");
}

export const UTILIZATION_LABEL = "Use ratings up to";

export interface FigureWords {
  figure: string;
  format: (value: number) => string;
  /** Rounds outward, so that the words stay true. */
  formatBound: (bound: number) => string;
}
