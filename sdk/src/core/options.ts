import { GridbalanceError, invalidOption } from "./error.ts";
import type { Host } from "./host.ts";
import { lookalike } from "./spelling.ts";
import type { OptionRule, SearchOptions } from "./types.ts";
import type { Header } from "./wire.ts";
import { isRecord, mustBe, oneOf, quote, theOption } from "./wording.ts";

export interface Rule extends OptionRule {
  /** A refused value stays out of the message. */
  secret?: boolean;
}

export type Rules<Options> = Record<keyof Options, Rule>;

export function choice(...words: string[]): Rule {
  return { expected: oneOf(words), accepts: (value) => words.includes(value as string) };
}

export function number(expected: string, accepts: (value: number) => boolean): Rule {
  return { expected, accepts: (value) => typeof value === "number" && accepts(value) };
}

export function list(expected: string): Rule {
  return { expected, accepts: Array.isArray };
}

export const flag: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };

const abortSignal: Rule = {
  expected: "an AbortSignal, such as controller.signal",
  accepts: (value) => isRecord(value) && "aborted" in value && typeof value.addEventListener === "function",
};

/**
 * The key under which the HTTP handler gives `solve` its cap on the steps. It is not a `workLimit`, which would replace
 * the default budget of `ties: "choose"`. The symbol is registered, since the handler is bundled apart.
 */
export const WORK_CEILING = Symbol.for("gridbalance.workCeiling");
export type Capped<Options> = Options & { [WORK_CEILING]?: number | undefined };

export const EPSILON_RULE = number("a number from 0 up to, but not including, 0.5", (n) => n >= 0 && n < 0.5);

export const SEARCH_RULES: Rules<SearchOptions> = {
  timeLimit: number("a number of milliseconds, 0 or more", (n) => n >= 0),
  workLimit: number("a number of steps, 0 or more", (n) => n >= 0),
  memoryLimit: number("a number of megabytes, above 0", (n) => n > 0),
  signal: abortSignal,
  stopSignal: abortSignal,
  onProgress: { expected: "a function", accepts: (value) => typeof value === "function" },
};

/** Returns a checked copy of the options, without those that are undefined. */
export function checkOptions<Options>(options: unknown, rules: Rules<Options>, owner: string): Options {
  const checked: Record<string, unknown> = {};
  if (options === undefined || options === null) return checked as Options;
  if (!isRecord(options))
    throw new GridbalanceError("invalid-option", mustBe(`The options of ${owner}`, "an object", options));
  if (Symbol.iterator in options) {
    const message = `The options of ${owner} must be an object, not a Map or the like. Use Object.fromEntries.`;
    throw new GridbalanceError("invalid-option", message);
  }
  const known = Object.keys(rules);
  for (const key in options) {
    if (!Object.hasOwn(rules, key)) {
      const meant = lookalike(key, known);
      const cure = meant ? `Did you mean ${quote(meant)}?` : `It takes ${known.join(", ")}.`;
      throw invalidOption(key, `${owner} has no option ${quote(key)}. ${cure}`);
    }
  }
  // A class's getters are not enumerable, so each option is asked for by name.
  for (const key of known) {
    const value = options[key];
    if (value === undefined) continue;
    const rule = rules[key as keyof Options];
    if (!rule.accepts(value)) {
      const place = theOption(key);
      const message = rule.secret ? `${place} must be ${rule.expected}.` : mustBe(place, rule.expected, value);
      throw invalidOption(key, message, Number.isFinite(value) && !rule.secret ? { value: value as number } : {});
    }
    checked[key] = value;
  }
  return checked as Options;
}

/** Checks the options of a call, and keeps the cap among them. Throws if the call has been aborted already. */
export function checkCall<Options extends SearchOptions>(
  options: Capped<Options> | undefined,
  rules: Rules<Options>,
  owner: string,
): Capped<Options> {
  const checked = checkOptions(options, rules, owner);
  checked.signal?.throwIfAborted();
  return { ...checked, [WORK_CEILING]: options?.[WORK_CEILING] };
}

export const DEFAULT_EPSILON = 0.001;

/** The module cannot address more than 4 GB, and needs room beside its tables. */
const MOST_MEGABYTES = 3072;

/** What every call's header has. `spent` is the time that the call has taken so far. */
export function headerOf(
  call: Header["call"],
  options: Capped<SearchOptions>,
  host: Pick<Host, "adjust">,
  spent: number,
): Header {
  const header = {
    call,
    progress: options.onProgress !== undefined,
    timeLimit: limit((options.timeLimit ?? Infinity) - spent),
    workLimit: limit(options.workLimit ?? Infinity),
    workCeiling: options[WORK_CEILING] ?? 0,
    memoryLimit: Math.min(options.memoryLimit ?? 0, MOST_MEGABYTES),
  };
  return host.adjust?.(header) ?? header;
}

/** On the wire 0 is no limit, so one that is used up becomes the least that can be told. */
function limit(value: number): number {
  return value === Infinity ? 0 : Math.max(value, 1e-6);
}
