import { parseArgs } from "node:util";
import { lookalike, quote } from "gridbalance/report";
import type { Command } from "./command.ts";
import { UsageError } from "./exit.ts";
import { type Flag, type FlagGroup, flagName, type Values } from "./flags.ts";

/** Parses what follows a command's name. Node's strict mode would do, but its messages name no cure. */
export function parseArguments(
  command: Command,
  args: string[],
  others: Command[],
): { files: string[]; values: Values } {
  const known = flagsOf(command);
  const options = Object.fromEntries(
    [...known].map(([name, { flag }]) => [name.slice(2), { type: flag.value ? "string" : "boolean" } as const]),
  );
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const files: string[] = [];
  const values: Values = {};
  for (const token of tokens) {
    if (token.kind === "positional") files.push(token.value);
    if (token.kind !== "option") continue;
    const name = token.rawName.startsWith("--") ? token.rawName : args[token.index];
    const entry = known.get(name);
    if (!entry) throw unknownFlag(name, command, others);
    const value = readValue(name, entry, token.value);
    const earlier = values[entry.key];
    if (Array.isArray(earlier) && Array.isArray(value)) values[entry.key] = [...new Set([...earlier, ...value])];
    else if (earlier === undefined || earlier === value) values[entry.key] = value;
    else throw new UsageError(`${name} is given twice, with different values.`);
  }
  if (values.json && values.csv) throw new UsageError("Choose one of --json and --csv.");
  if (files.length === 0) {
    throw new UsageError(
      `${command.name} needs a network file, or - for standard input.`,
      `Example: gridbalance ${command.examples[0]}`,
    );
  }
  return { files, values };
}

interface Entry {
  key: string;
  flag: Flag;
  group: FlagGroup;
}

function flagsOf({ groups }: Command): Map<string, Entry> {
  return new Map(
    groups.flatMap((group) => Object.entries(group.flags).map(([key, flag]) => [flagName(key), { key, flag, group }])),
  );
}

function readValue(name: string, { key, flag, group }: Entry, text: string | undefined): Values[string] {
  if (!flag.value) {
    if (text !== undefined) throw new UsageError(`${name} takes no value.`);
    return true;
  }
  if (text === undefined || text.startsWith("--")) throw new UsageError(`${name} needs a value: ${flag.help}.`);
  const value = flag.repeats ? [text] : (flag.parse?.(text) ?? text);
  const rule = group.rules?.[key];
  if (rule && !rule.accepts(value)) {
    throw new UsageError(`${name} must be ${rule.expected}, but it is ${quote(text)}.`);
  }
  return value;
}

function unknownFlag(name: string, command: Command, others: Command[]): UsageError {
  const names = [...flagsOf(command).keys()];
  const owners = others.filter((other) => flagsOf(other).has(name)).map((other) => other.name);
  const meant = lookalike(name, names) ?? (name.length > 3 ? names.find((known) => known.startsWith(name)) : undefined);
  const cure = owners.length > 0 ? ` It belongs to ${owners.join(", ")}.` : meant ? ` Did you mean ${meant}?` : "";
  // Someone who knows the SDK writes its name for the option.
  const [own] = [...flagsOf(command)].find(([, { flag }]) => flag.option && flagName(flag.option) === name) ?? [];
  return new UsageError(
    `${command.name} has no option ${quote(name)}.${own ? ` Did you mean ${own}?` : cure}`,
    `See gridbalance ${command.name} --help.`,
  );
}
