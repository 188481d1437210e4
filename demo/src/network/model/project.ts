import type { Network, Objective, Scenario, Sharing } from "gridbalance";
import type { ProjectBase } from "../../shared/model/project.ts";

export interface Settings {
  objective: Objective;
  epsilon: number;
  sharing: Sharing;
  utilization: number;
  ties: "keep" | "choose";
}

export interface NetworkProject extends ProjectBase {
  level: "network";
  network: Network;
  settings: Settings;
  /** The network is no longer the one that was opened. */
  isEdited?: boolean | undefined;
  /** One step of a profile, whose values replace the network's. */
  moment?: Scenario | undefined;
  /** An orientation set by hand: the places of the edges that run from `to` to `from`. */
  reversed?: number[] | undefined;
}

export const DEFAULTS: Settings = {
  objective: "min-max-load",
  epsilon: 0.001,
  sharing: "equal",
  utilization: 1,
  ties: "keep",
};

export function newNetworkProject(name: string, unit: string, network: Network, settings = DEFAULTS): NetworkProject {
  return { level: "network", name, unit, network, settings, demandPercent: 100, lost: [] };
}
