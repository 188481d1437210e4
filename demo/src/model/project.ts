import type { Network, Objective, Scenario, Sharing } from "gridbalance";

export interface Settings {
  objective: Objective;
  epsilon: number;
  sharing: Sharing;
  utilization: number;
  ties: "keep" | "choose";
}

/** All that undo, a reload and a link bring back. Never changed in place. */
export interface Project {
  name: string;
  /** Shown after amounts of power; empty when the file does not say. */
  unit: string;
  network: Network;
  settings: Settings;
  demandPercent: number;
  /** The failed sources and switches. */
  lost: string[];
  /** One step of a profile, whose values replace the network's. */
  moment?: Scenario | undefined;
  /** An orientation set by hand: the places of the edges that run from `to` to `from`. */
  reversed?: number[] | undefined;
}

export const MAX_DEMAND_PERCENT = 200;
export const MAX_NODES = 200_000;

export const defaultSettings: Settings = {
  objective: "min-max-load",
  epsilon: 0.001,
  sharing: "equal",
  utilization: 1,
  ties: "keep",
};

export function newProject(name: string, unit: string, network: Network, settings: Partial<Settings> = {}): Project {
  return { name, unit, network, settings: { ...defaultSettings, ...settings }, demandPercent: 100, lost: [] };
}
