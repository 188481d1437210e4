import { computed } from "@preact/signals";
import { flowsOf } from "../model/outcome.ts";
import { reversedEdges, toggled } from "../model/what-if.ts";
import { coloursOf } from "../picture/colours.ts";
import { sameShape } from "../picture/graph.ts";
import { layoutOf } from "../picture/layout.ts";
import { type NodeState, sceneOf } from "../picture/scene.ts";
import { change, project } from "./project.ts";
import { outcome } from "./solving.ts";
import { colourBy, palette } from "./view.ts";

export const network = computed(() => project.value.network);

let lastShape = network.peek();
/** Changes only when the layout must. */
const shape = computed(() => {
  if (!sameShape(lastShape, network.value)) lastShape = network.value;
  return lastShape;
});
export const layout = computed(() => layoutOf(shape.value));

/** The last outcome stays on show until the next one comes, as long as it is for a network of this shape. */
export const shown = computed(() =>
  outcome.value && sameShape(outcome.value.project.network, shape.value) ? outcome.value : undefined,
);
export const scene = computed(() => sceneOf(layout.value, shown.value?.project ?? project.value, shown.value));
export const colours = computed(() => coloursOf(scene.value, palette.value, colourBy.value));

export const canFlip = computed(() => project.value.reversed !== undefined || flowsOf(shown.value) !== undefined);

/** Nothing flows through a failed switch, so its edges keep pointing into it. */
export function isFlippable(edge: number): boolean {
  const { tail, head } = scene.value.edges[edge];
  const isBroken = ({ node, failed }: NodeState): boolean => failed && node.type === "switch";
  return canFlip.value && !isBroken(scene.value.nodes[tail]) && !isBroken(scene.value.nodes[head]);
}

export function flip(edge: number): void {
  const flows = flowsOf(shown.value);
  const reversed = project.value.reversed ?? (flows && reversedEdges(network.value, flows.orientation));
  if (reversed && isFlippable(edge)) change({ reversed: toggled(reversed, edge) });
}
