import type { Command } from "./command.ts";
import { QUIET, READING } from "./flags.ts";
import { loadGrid } from "./grid/input.ts";
import { loadCheckedNetwork } from "./network/input.ts";
import { printJson } from "./terminal/output.ts";

export const convertCommand: Command = {
  name: "convert",
  usage: "FILE...",
  summary: "print a network, or with --grid a grid, as gridbalance JSON",
  groups: [
    READING,
    {
      title: "Output",
      flags: {
        grid: { help: "print the grid, with its impedances and switches, and not the network derived from it" },
        json: { help: "has no effect: the output is always JSON" },
        quiet: QUIET,
      },
    },
  ],
  examples: ["convert nodes.csv edges.csv > network.json", "convert case33bw.m --grid > grid.json"],

  async run(files, values): Promise<void> {
    if (values.grid) return printJson((await loadGrid(files, values)).grid);
    const { network } = await loadCheckedNetwork(files, values);
    return printJson(network);
  },
};
