import type { Command } from "./command.ts";
import { capitalised } from "./figures.ts";
import { flagName } from "./flags.ts";
import { wrap } from "./terminal/text.ts";

const FILES =
  "FILE is pandapower JSON, a MATPOWER case, gridbalance JSON, or two CSV tables (nodes and edges). - is standard input.";
const STATUSES = "Exit status: 0 solved, 1 infeasible, 2 bad input, 3 stopped with no answer.";

export function overview(commands: Command[], width: number): string[] {
  return [
    ...wrap(
      "gridbalance supplies every consumer of a distribution network, balances its sources, and plans its switching.",
      width,
    ),
    "",
    "Usage: gridbalance COMMAND FILE... [options]",
    "",
    ...definitions(
      commands.map(({ name, summary }) => [name, summary]),
      width,
    ),
    "",
    ...definitions(
      [
        ["COMMAND --help", "list a command's options"],
        ["--version", "print the version"],
      ],
      width,
    ),
    "",
    ...wrap(FILES, width),
    ...wrap(STATUSES, width),
  ];
}

export function commandHelp({ name, usage, summary, groups, examples, statuses }: Command, width: number): string[] {
  return [
    `Usage: gridbalance ${name} ${usage} [options]`,
    "",
    ...wrap(`${capitalised(summary)}. ${FILES}`, width),
    ...groups.flatMap(({ title, flags }) => [
      "",
      `${title}:`,
      ...definitions(
        Object.entries(flags).map(([key, { value, help }]) => [`${flagName(key)} ${value ?? ""}`, help]),
        width,
        20,
      ),
    ]),
    "",
    "Examples:",
    ...examples.map((example) => `  gridbalance ${example}`),
    "",
    ...wrap(statuses ? `Exit status: ${statuses}.` : STATUSES, width),
  ];
}

function definitions(entries: string[][], width: number, termWidth = 14): string[] {
  const indent = width < 60 ? 6 : termWidth + 4;
  return entries.flatMap(([term, text]) => {
    const lines = wrap(text, width, indent);
    const start = `  ${term.trim()}`;
    return start.length + 2 > indent ? [start, ...lines] : [start + lines[0].slice(start.length), ...lines.slice(1)];
  });
}
