import { computed } from "@preact/signals";
import type { Network } from "gridbalance";
import { commit, projectAt } from "../../shared/state/project.ts";
import type { NetworkProject, Settings } from "../model/project.ts";

export const project = projectAt<NetworkProject>("network");
export const network = computed(() => project.value.network);

/** Any change but a flip hands the orientation back to the solver. */
export function change(changes: Partial<NetworkProject>, gesture?: unknown): void {
  commit({ ...project.value, reversed: undefined, ...changes }, gesture);
}

export function changeSettings(changes: Partial<Settings>, gesture?: unknown): void {
  change({ settings: { ...project.value.settings, ...changes } }, gesture);
}

export function editNetwork(edit: (network: Network) => Network): void {
  const network = edit(project.value.network);
  const lost = project.value.lost.filter((id) => network.nodes.some((node) => node.id === id));
  change({ network, lost, isEdited: true });
}
