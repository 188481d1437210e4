import type { Grid } from "gridbalance";
import { type NamedFile, type ReadOptions, readGrid } from "gridbalance/formats";
import { optionsOf, READING, type Values } from "../flags.ts";
import { loadFiles, warn } from "../input.ts";
import { doubtsAboutLimits } from "./flags.ts";

/** Reads the grid, and prints the warnings. */
export async function loadGrid(paths: string[], values: Values): Promise<{ grid: Grid; files: NamedFile[] }> {
  const files = await loadFiles(paths);
  const { grid, warnings } = readGrid(files, optionsOf<ReadOptions>(READING, values));
  warn([...warnings, ...doubtsAboutLimits(values)], values);
  return { grid, files };
}
