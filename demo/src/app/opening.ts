import { batch } from "@preact/signals";
import { evaluate, powerFlow } from "gridbalance";
import type { NetworkAndGrid, ReadOptions } from "gridbalance/formats";
import { hasRatedBranches, newGridPart, newGridProject } from "../grid/model/project.ts";
import { newNetworkProject } from "../network/model/project.ts";
import { arcsOf } from "../network/model/what-if.ts";
import { toBase64 } from "../shared/model/base64.ts";
import { READ_FIELDS, type ReadField } from "../shared/model/read-fields.ts";
import { amount, messageOf } from "../shared/model/words.ts";
import { askedField, contentsOf, reportOpened, reportUnread } from "../shared/state/files.ts";
import type { Rereading } from "../shared/state/notice.ts";
import { open } from "../shared/state/project.ts";
import { colourBy } from "../shared/state/view.ts";
import { gridOf, type Project, RADIAL } from "./project.ts";
import { project } from "./state.ts";
import { beginsProject, deserialize } from "./stored.ts";

const MAX_NODES = 200_000;
const PROJECT_HEAD_BYTES = 200;

let lastRequest = 0;

/** Fetches the readers while the user is still choosing a file. A failure shows when the file is opened. */
export function preloadReaders(): void {
  import("gridbalance/formats").catch(() => {});
}

interface Opened {
  project: Project;
  warnings: string[];
  /** The options worth offering for another reading. */
  fields: ReadField[];
}

/**
 * A file that cannot be read, or that the solver refuses, leaves the project as it was.
 * Without `level`, a grid that has impedances is planned, and anything else is solved in the paper's model.
 */
export async function openFiles(files: File[], options: ReadOptions = {}, level?: Project["level"]): Promise<void> {
  const request = ++lastRequest;
  try {
    const opened = await read(files, options, level);
    await checkWithSolver(opened.project);
    if (request !== lastRequest) return;
    const again: Rereading = {
      fields: opened.fields,
      options,
      read: (changes) => openFiles(files, { ...options, ...changes }, gridOf(project.peek()) && project.peek().level),
    };
    batch(() => {
      open(opened.project);
      if (opened.project.level === "grid" && !hasRatedBranches(opened.project.grid)) colourBy.value = "voltage";
      reportOpened(files, opened.warnings, again);
    });
  } catch (error) {
    if (request !== lastRequest) return;
    const asNetwork = error instanceof GridUnread ? () => openFiles(files, options, "network") : undefined;
    const again = {
      options,
      asNetwork,
      read: (changes: ReadOptions) => openFiles(files, { ...options, ...changes }, level),
    };
    reportUnread(files, error instanceof GridUnread ? error.cause : error, again);
  }
}

/** The files give a network, but a grid only once the `cause` is answered. */
class GridUnread extends Error {}

async function read(files: File[], options: ReadOptions, level: Project["level"] | undefined): Promise<Opened> {
  const [{ hasImpedances, readNetworkAndGrid }, contents] = await Promise.all([
    import("gridbalance/formats"),
    contentsOf(files),
  ]);
  if (files.length === 1 && beginsProject(await files[0].slice(0, PROJECT_HEAD_BYTES).text())) {
    return { project: projectIn(await files[0].text()), warnings: [], fields: [] };
  }
  const result = readNetworkAndGrid(contents, options);
  const { network, grid, gridError, warnings } = result;
  if (askedField(gridError) && level !== "network") throw new GridUnread(undefined, { cause: gridError });

  const name = files[0].name.replace(/\.\w+$/, "");
  const fields = fieldsFor(result);
  if (!grid && !gridError) return { project: newNetworkProject(name, "", network), warnings, fields };
  const asNetwork = newNetworkProject(name, "MW", network, RADIAL);
  if (!grid) {
    return {
      project: asNetwork,
      warnings: [`No power flow can check this network. ${messageOf(gridError)}`, ...warnings],
      fields,
    };
  }
  const original = { files: contents.map(({ name, data }) => ({ name, base64: toBase64(data) })), options };
  const origin = newGridPart(grid, original);
  const isPlanned = level ? level === "grid" : hasImpedances(grid);
  if (isPlanned) return { project: newGridProject(name, origin), warnings: result.gridWarnings, fields };
  return { project: { ...asNetwork, origin }, warnings, fields };
}

function projectIn(text: string): Project {
  try {
    return deserialize(text);
  } catch (error) {
    throw new Error(`It is a saved project, but ${messageOf(error)}.`);
  }
}

function fieldsFor({ format, grid, gridError }: NetworkAndGrid): ReadField[] {
  if (!grid && !gridError) return [];
  return (Object.keys(READ_FIELDS) as ReadField[]).filter(
    (field) => format === "csv" || !READ_FIELDS[field].isForTables,
  );
}

function checkWithSolver(opened: Project): Promise<unknown> {
  if (opened.level === "grid") {
    const { buses, branches, sources } = opened.grid;
    checkSize(buses.length + branches.length + sources.length, "buses and branches");
    return powerFlow(opened.grid);
  }
  checkSize(opened.network.nodes.length, "nodes");
  // Unlike solve, evaluate checks a network and lets its loops pass: moving the ties may open them.
  return evaluate(opened.network, arcsOf(opened.network, []));
}

function checkSize(size: number, things: string): void {
  if (size <= MAX_NODES) return;
  throw new Error(`This page draws up to ${amount(MAX_NODES, things)}. The gridbalance command takes more.`);
}
