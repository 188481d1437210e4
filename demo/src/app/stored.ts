import type { GridPart } from "../grid/model/project.ts";
import { gridPartOf } from "../grid/model/stored.ts";
import { DEFAULTS, type NetworkProject } from "../network/model/project.ts";
import { areSettings, isNetwork, isScenario } from "../network/model/stored.ts";
import { check, isAmount, isListOf, isObject, isText } from "../shared/model/checks.ts";
import { MAX_DEMAND_PERCENT } from "../shared/model/project.ts";
import { gridOf, type Project, RADIAL } from "./project.ts";

/** The stored form of a project, in links, files and the browser. Every later release must read these versions. */
const FORMAT = "gridbalance-project";
/** A project without a grid is still written as version 1, so that older copies of the page open it. */
const VERSIONS = { network: 1, grid: 2 };

export function serialize(project: Project, { withFiles = true } = {}): string {
  const { name, unit, demandPercent, lost } = project;
  const paper: Partial<NetworkProject> = project.level === "network" ? project : { settings: project.paperSettings };
  const { network, settings = RADIAL, isEdited, moment, reversed } = paper;
  const part = gridOf(project);
  const [model, original] = [network ? "paper" : "grid", withFiles ? part?.original : undefined];
  const grid = part && { data: part.grid, model, settings: part.settings, isEdited, original };
  const head = { format: FORMAT, version: grid ? VERSIONS.grid : VERSIONS.network, name, unit };
  return JSON.stringify({ ...head, network, settings, demandPercent, lost, grid, moment, reversed });
}

/** Whether a file that begins with this text holds a project. */
export function beginsProject(text: string): boolean {
  return new RegExp(`^\\s*\\{\\s*"format"\\s*:\\s*"${FORMAT}"`).test(text);
}

/** Checks all that the page relies on. The solver judges the rest of the network. */
export function deserialize(text: string): Project {
  const stored = parse(text);
  if (!isObject(stored) || stored.format !== FORMAT) throw new Error("it is not a gridbalance project");
  if (stored.version !== VERSIONS.network && stored.version !== VERSIONS.grid) {
    throw new Error("it was made by a newer release of this page");
  }
  const { name = "Network", unit = "", network, demandPercent = 100, lost = [], moment, reversed } = stored;
  const { origin, isPlanned, isEdited } = stored.version === VERSIONS.grid ? storedGrid(stored.grid) : {};
  const settings = { ...DEFAULTS, ...(isObject(stored.settings) ? stored.settings : {}) };
  check(isText(name) && isText(unit), "name");
  check(areSettings(settings), "settings");
  check(isAmount(demandPercent) && demandPercent <= MAX_DEMAND_PERCENT, "demandPercent");
  check(isListOf(lost, isText), "lost");
  check(moment === undefined || isScenario(moment), "moment");
  check(reversed === undefined || isListOf(reversed, isAmount), "reversed");
  const { objective, epsilon, sharing, utilization, ties } = settings;
  const known = { objective, epsilon, sharing, utilization, ties };
  const base = { name, unit, demandPercent, lost };
  if (origin && isPlanned) return { level: "grid", ...base, ...origin, paperSettings: known };
  check(isNetwork(network), "network");
  return { level: "network", ...base, network, settings: known, isEdited, moment, reversed, origin };
}

function storedGrid(grid: unknown): { origin: GridPart; isPlanned: boolean; isEdited: true | undefined } {
  check(isObject(grid), "grid");
  const { model = "grid", isEdited } = grid;
  check(model === "grid" || model === "paper", "grid.model");
  return { origin: gridPartOf(grid), isPlanned: model === "grid", isEdited: isEdited === true || undefined };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("it is damaged or cut short");
  }
}
