import { computed } from "@preact/signals";
import type { Network } from "gridbalance";
import { toggled } from "../../shared/model/project.ts";
import type { NodeState } from "../../shared/picture/scene.ts";
import { flowsOf } from "../model/outcome.ts";
import { reversedEdges } from "../model/what-if.ts";
import { networkLayoutOf, sameShape } from "../picture/layout.ts";
import { networkSceneOf } from "../picture/scene.ts";
import { change, network, project } from "./project.ts";
import { outcome } from "./solving.ts";

let lastShape: Network | undefined;
/** Changes only when the layout must. */
const shape = computed(() => {
  if (!lastShape || !sameShape(lastShape, network.value)) lastShape = network.value;
  return lastShape;
});
export const layout = computed(() => networkLayoutOf(shape.value));

/** The last outcome stays on show until the next one comes, as long as it is for a network of this shape. */
export const shown = computed(() =>
  outcome.value && sameShape(outcome.value.project.network, shape.value) ? outcome.value : undefined,
);
export const scene = computed(() => networkSceneOf(layout.value, shown.value?.project ?? project.value, shown.value));

export const canFlip = computed(() => project.value.reversed !== undefined || flowsOf(shown.value) !== undefined);

/** Nothing flows through a failed switch, so its edges keep pointing into it. */
export function isFlippable(edge: number): boolean {
  const { tail, head } = scene.value.edges[edge];
  const isBroken = ({ shape, failed }: NodeState): boolean => failed && shape === "switch";
  return canFlip.value && !isBroken(scene.value.nodes[tail]) && !isBroken(scene.value.nodes[head]);
}

export function flip(edge: number): void {
  const flows = flowsOf(shown.value);
  const reversed = project.value.reversed ?? (flows && reversedEdges(network.value, flows.orientation));
  if (reversed && isFlippable(edge)) change({ reversed: toggled(reversed, edge) });
}
