import { type OptionRule, optionRules } from "gridbalance";
import { readRules } from "gridbalance/formats";
import { reword } from "gridbalance/report";

/** By the flags' names in camelCase, which are those of the SDK's options. */
export type Values = Record<string, string | string[] | number | boolean | undefined>;

export interface Flag {
  /** Stands for the value in the help. A flag without one is a switch. */
  value?: string;
  /** Turns the text into a number; NaN if it is none. Without it the value stays text. */
  parse?: (text: string) => number;
  /** It may be given many times, and its value is the list of the texts. */
  repeats?: boolean;
  /** The SDK's option that it sets, where that has another name. */
  option?: string;
  help: string;
}

export interface FlagGroup {
  title: string;
  flags: Record<string, Flag>;
  /** The SDK's own checks, so that a bad value is refused before any file is read. */
  rules?: Readonly<Record<string, OptionRule>>;
}

export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The options whose flags are not made from their names. */
const OTHER_NAMES = new Map([
  ["remote.url", "--remote"],
  ["remote.token", "GRIDBALANCE_TOKEN"],
]);

function flagFor(option: string, words: string): string | undefined {
  // The readers name the flag themselves, and a file's own text may hold backticks.
  const isKnown = Object.hasOwn(optionRules.plan, option) || Object.hasOwn(readRules, option);
  if (words.includes("(--") || (words.startsWith("`") && !isKnown)) return undefined;
  return OTHER_NAMES.get(option) ?? flagName(option.replace("remote.", ""));
}

/** A message of the SDK, with flags for its options. The advice on ties comes as a hint of its own. */
export function withFlags(told: Parameters<typeof reword>[0], groups: FlagGroup[] = []): string {
  const flags = groups.flatMap((group) => Object.entries(group.flags));
  const renamed = new Map(flags.map(([key, { option }]) => [option, flagName(key)]));
  return reword(told, {
    option: (option, words) => renamed.get(option) ?? flagFor(option, words),
    advice: (option) => (option === "ties" ? "" : undefined),
  });
}

/** The values that were given for the flags of some groups. */
export function optionsOf<Options>(groups: FlagGroup | FlagGroup[], values: Values): Options {
  const isTheirs = (key: string): boolean => [groups].flat().some(({ flags }) => Object.hasOwn(flags, key));
  return Object.fromEntries(Object.entries(values).filter(([key]) => isTheirs(key))) as Options;
}

/** Stricter than Number, which takes "" and "0x10". */
export function parseNumber(text: string): number {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

export function parseFraction(text: string): number {
  // Moving the decimal point in the text keeps 33.3% exactly 0.333.
  return parseNumber(text.replace(/%$/, "e-2"));
}

const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, min: 60_000, h: 3_600_000 };

export function parseDuration(text: string): number {
  const [, amount, unit = "ms"] = /^(.*?)(ms|s|min|m|h)?$/s.exec(text) ?? [];
  return parseNumber(amount) * MILLISECONDS[unit];
}

export const READING: FlagGroup = {
  title: "Reading the network",
  rules: readRules,
  flags: {
    format: { value: "F", help: "json, pandapower, matpower or csv (default: recognised from the content)" },
    sourceCapacity: {
      value: "P",
      parse: parseNumber,
      help: "the capacity of every grid connection, in MW; in tables and gridbalance JSON, of every source, in their unit",
    },
    generators: { value: "G", help: "static generation: net (off its bus's demand; default), sources or ignore" },
    decimal: { value: "MARK", help: "point or comma, for tables in which 1,250 could be read two ways" },
    encoding: { value: "NAME", help: "the code page of files that are not Unicode, such as windows-1250" },
    nominalVoltage: { value: "KV", parse: parseNumber, help: "tables: the voltage between the phases, in kV" },
    baseMva: { value: "S", parse: parseNumber, help: "tables: the base of values in per unit" },
    impedanceUnit: { value: "U", help: "tables: ohm, ohm-per-km or pu, where R and X have no unit" },
    powerUnit: { value: "U", help: "tables: W, kW, MW or pu, where the loads have no unit" },
    sourceBus: { value: "BUS", help: "tables: the bus of the grid connection, or several with commas" },
    columns: {
      value: "MAP",
      help: 'tables: other titles, as "Von=from,Last=p kW", or all of a file\'s, as "lines.csv=from,to,r,x"',
    },
    sheets: { value: "NAMES", help: "the sheets of a workbook to read, with commas (default: all)" },
  },
};

export const SEARCH_LIMITS: Record<string, Flag> = {
  timeLimit: {
    value: "MS",
    parse: parseDuration,
    help: "stop with the best answer so far: milliseconds, or 20s, 5min",
  },
  workLimit: { value: "STEPS", parse: parseNumber, help: "the same, in steps that every machine counts alike" },
  memoryLimit: { value: "MB", parse: parseNumber, help: "the memory that the search may take (default 512)" },
};

export const QUIET: Flag = { help: "print no warnings and no progress" };

export const OUTPUT: FlagGroup = {
  title: "Output",
  flags: {
    json: { help: "print the SDK's result as JSON" },
    csv: { help: "print the result as CSV" },
    all: { help: "leave nothing out of long lists" },
    quiet: QUIET,
  },
};
