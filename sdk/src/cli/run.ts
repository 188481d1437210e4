import { GridbalanceError } from "gridbalance";
import { lookalike, quote } from "gridbalance/report";
import { version } from "../../../package.json";
import { parseArguments } from "./arguments.ts";
import type { Command } from "./command.ts";
import { convertCommand } from "./convert.ts";
import { EXIT, exitStatusOfError, messageOf, OutputError, UsageError } from "./exit.ts";
import { withFlags } from "./flags.ts";
import { flowCommand } from "./grid/flow.ts";
import { plannedOutagesCommand } from "./grid/outages.ts";
import { planCommand } from "./grid/plan.ts";
import { commandHelp, overview } from "./help.ts";
import { evaluateCommand } from "./network/evaluate.ts";
import { isLoopError, LOOP_HINT } from "./network/hints.ts";
import { outagesCommand } from "./network/outages.ts";
import { seriesCommand } from "./network/series.ts";
import { solveCommand } from "./solve.ts";
import { printLines, tell } from "./terminal/output.ts";
import { screenOf } from "./terminal/screen.ts";

const COMMANDS: Command[] = [
  solveCommand,
  evaluateCommand,
  planCommand,
  flowCommand,
  convertCommand,
  outagesCommand,
  plannedOutagesCommand,
  seriesCommand,
];

export async function run(args: string[]): Promise<void> {
  try {
    await dispatch(args);
  } catch (error) {
    process.exitCode = exitStatusOfError(error);
    const isExplained =
      error instanceof UsageError || error instanceof OutputError || error instanceof GridbalanceError;
    const groups = commandOf(args[0], args)?.groups;
    tell("error", isExplained ? withFlags(error, groups) : `This is a fault in gridbalance: ${messageOf(error)}`);
    const hint = error instanceof UsageError ? error.hint : isLoopError(error) ? LOOP_HINT : undefined;
    if (hint) tell("hint", hint);
  }
}

async function dispatch(args: string[]): Promise<void> {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const { width } = screenOf(process.stdout);
  if (flags.includes("--version") || args[0] === "-v" || args[0] === "-V") return printLines([version]);
  if (args.length === 0) {
    process.exitCode = EXIT.badInput;
    process.stderr.write(`${overview(COMMANDS, width).join("\n")}\n`);
    return;
  }
  if (args[0] === "help" || flags.includes("--help") || flags.includes("-h")) {
    const topic = commandOf(args[0], flags) ?? commandOf(args[1], flags);
    return printLines(topic ? commandHelp(topic, width) : overview(COMMANDS, width));
  }
  const command = commandOf(args[0], flags);
  if (!command) throw unknownCommand(args[0]);
  const { files, values } = parseArguments(command, args.slice(1), COMMANDS);
  await command.run(files, values);
}

function commandOf(word: string | undefined, flags: string[]): Command | undefined {
  const named = (wanted: string | undefined): Command | undefined => COMMANDS.find(({ name }) => name === wanted);
  return flags.map((flag) => named(`${word} ${flag}`)).find(Boolean) ?? named(word);
}

function unknownCommand(word: string): UsageError {
  const names = COMMANDS.map(({ name }) => name).filter((name) => !name.includes(" "));
  const meant = lookalike(word, names);
  if (!meant && /\.\w+$/.test(word)) {
    return new UsageError(`${quote(word)} is not a command. Put one before the file, as in gridbalance solve FILE.`);
  }
  const cure = meant ? `Did you mean ${meant}?` : `Start with one of ${names.join(", ")}.`;
  return new UsageError(`${quote(word)} is not a command. ${cure}`, "See gridbalance --help.");
}
