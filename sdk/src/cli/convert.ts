import type { Command } from "./command.ts";
import { QUIET, READING } from "./flags.ts";
import { loadCheckedNetwork } from "./input.ts";
import { printJson } from "./terminal/output.ts";

export const convertCommand: Command = {
  name: "convert",
  usage: "FILE...",
  summary: "print a network as gridbalance JSON",
  groups: [
    READING,
    { title: "Output", flags: { json: { help: "has no effect: the output is always JSON" }, quiet: QUIET } },
  ],
  examples: ["convert case33bw.m > grid.json", "convert nodes.csv edges.csv > grid.json"],

  async run(files, values): Promise<void> {
    const { network } = await loadCheckedNetwork(files, values);
    return printJson(network);
  },
};
