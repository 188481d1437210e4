import type { GridPart, GridProject } from "../grid/model/project.ts";
import { DEFAULTS, type NetworkProject, type Settings } from "../network/model/project.ts";

/** A network that may stand for a grid, which is then being looked at in the paper's model. */
export type PaperProject = NetworkProject & { origin?: GridPart | undefined };

/** A grid keeps the settings of the paper's model for when it is looked at there again. */
export type Project = PaperProject | (GridProject & { paperSettings?: Settings });

/** The paper's model of a real grid starts with one supply for each node. */
export const RADIAL: Settings = { ...DEFAULTS, sharing: "none" };

/** The grid that a project plans, or that its network stands for. */
export function gridOf(project: Project): GridPart | undefined {
  if (project.level === "network") return project.origin;
  const { grid, settings, original } = project;
  return { grid, settings, original };
}
