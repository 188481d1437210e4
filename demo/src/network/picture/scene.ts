import type { Node } from "gridbalance";
import { plural } from "gridbalance/report";
import { amount, percent } from "../../shared/model/words.ts";
import type { Inks } from "../../shared/picture/colours.ts";
import type { Layout } from "../../shared/picture/layout.ts";
import type { Palette } from "../../shared/picture/palette.ts";
import type { EdgeState, NodeState, Scene, SceneWords } from "../../shared/picture/scene.ts";
import { answerOf, flowsOf, type Outcome, troubleOf } from "../model/outcome.ts";
import type { NetworkProject } from "../model/project.ts";
import { byArea } from "./colours.ts";

export interface NetworkNode extends NodeState {
  /** As stored. */
  node: Node;
  /** As the solver saw it. */
  studied: Node;
}

export function networkSceneOf(
  layout: Layout,
  project: NetworkProject,
  outcome: Outcome | undefined,
): Scene<NetworkNode> {
  const { network, settings, reversed, lost, unit } = project;
  const flows = flowsOf(outcome);
  const evaluation = outcome?.kind === "evaluated" ? outcome.evaluation : undefined;
  const loadingOf = (flow: number, capacity: number | undefined): number => {
    if (typeof capacity !== "number") return NaN;
    const loading = flow === 0 ? 0 : flow / (capacity * settings.utilization);
    // The solver has proved exactly that a feasible result overloads nothing; this division is only a float.
    return evaluation?.feasible === false ? Number(loading.toPrecision(14)) : Math.min(loading, 1);
  };

  const nodes = network.nodes.map((node, place): NetworkNode => {
    const studied = outcome?.network.nodes[place] ?? node;
    const outOfService = studied.type === "switch" && studied.outOfService === true;
    const open = outOfService || (studied.type === "switch" && studied.open === true);
    const failed = outOfService || studied.type !== node.type || lost.includes(node.id);
    const { id, label, type: shape } = node;
    const isJunction = node.type === "sink" && node.demand === 0;
    return { id, label, shape, isJunction, node, studied, flow: NaN, loading: NaN, open, failed };
  });
  const update = (id: string, change: (state: NetworkNode) => Partial<NetworkNode>): void => {
    const state = nodes[layout.placeOf.get(id) ?? -1];
    if (state) Object.assign(state, change(state));
  };
  for (const { id, output, load } of flows?.sources ?? []) update(id, () => ({ flow: output, loading: load }));
  for (const { id, flow, open } of flows?.switches ?? []) {
    update(id, ({ studied, failed }) => ({
      flow,
      open: open || failed,
      loading: loadingOf(flow, capacityOf(studied)),
    }));
  }
  for (const { id, action } of answerOf(outcome)?.actions ?? []) update(id, () => ({ action }));
  const { causes, affected } = troubleOf(outcome);
  for (const id of affected) update(id, () => ({ trouble: "affected" }));
  for (const id of causes) update(id, () => ({ trouble: "cause" }));

  const turned = new Set(reversed);
  let maxFlow = 0;
  const edges = network.edges.map((edge, place): EdgeState => {
    const arc = flows?.orientation[place];
    const backward = arc ? arc.from !== edge.from : turned.has(place);
    const flow = arc?.flow ?? NaN;
    if (flow > maxFlow) maxFlow = flow;
    return {
      tail: (backward ? layout.to : layout.from)[place],
      head: (backward ? layout.from : layout.to)[place],
      directed: arc !== undefined || reversed !== undefined,
      flow,
      loading: loadingOf(flow, edge.capacity),
    };
  });
  const colourings = { area: (palette: Palette): Inks => byArea(layout, nodes, edges, palette) };
  return { layout, nodes, edges, maxFlow, colourings, words: wordsOf(nodes, edges.length, unit) };
}

function wordsOf(nodes: NetworkNode[], lines: number, unit: string): SceneWords {
  return {
    size: `${plural(nodes.length, "node")} · ${plural(lines, "line")}`,
    flow: (flow) => amount(flow, unit),
    sink(place) {
      const { studied } = nodes[place];
      return studied.type === "sink" ? amount(studied.demand, unit) : "";
    },
    detail: (place, inFull) => detailOf(nodes[place], unit, inFull),
    edge: ({ flow }) => amount(flow),
  };
}

function detailOf(
  { studied, flow, loading, open, failed, trouble }: NetworkNode,
  unit: string,
  inFull: boolean,
): string {
  if (failed) return "out of service";
  if (open) return "open";
  if (studied.type === "sink") return studied.demand > 0 ? amount(studied.demand, unit) : "";
  const capacity = capacityOf(studied);
  if (capacity === undefined) return Number.isNaN(flow) ? "" : amount(flow, unit);
  if (Number.isNaN(flow)) return inFull || trouble ? `up to ${amount(capacity, unit)}` : "";
  return inFull ? `${amount(flow)} of ${amount(capacity, unit)} · ${percent(loading, 0)}` : percent(loading);
}

function capacityOf(node: Node): number | undefined {
  return node.type === "sink" ? undefined : (node.capacity ?? undefined);
}
