import type { PowerFlow } from "gridbalance";
import { brokenLimits, plural } from "gridbalance/report";
import { percent } from "../../shared/model/words.ts";
import type { Layout } from "../../shared/picture/layout.ts";
import type { EdgeState, NodeState, Scene, SceneWords } from "../../shared/picture/scene.ts";
import { type Drawing, isOpenAsStored, placeOfViolation } from "../model/drawing.ts";
import { feedsOf } from "../model/feeders.ts";
import type { Stage } from "../model/outcome.ts";
import type { GridProject } from "../model/project.ts";
import { power, stepName, voltage } from "../model/words.ts";
import { byArea, byVoltage } from "./colours.ts";

export interface GridNode extends NodeState {
  /** Per unit. NaN where it is not known. */
  voltage?: number | undefined;
  /** The place of the transformer or source that supplies it. */
  area?: number | undefined;
}

/** Only the worst violations of each kind get a ring and a label. All get the wash. */
const RINGED = 3;

/** A grid at one stage of its plan, or as stored while there is no flow yet. */
export function gridSceneOf(drawing: Drawing, layout: Layout, project: GridProject, stage?: Stage): Scene<GridNode> {
  const flow = stage?.flow;
  const [failed, locked] = [new Set(project.lost), new Set(project.settings.fixed)];
  const nodes = drawing.elements.map((element): GridNode => {
    const { kind, index, item } = element;
    const base = { ...element, flow: NaN, loading: NaN, open: false, failed: false };
    if (kind === "bus") return { ...base, voltage: flow?.buses[index].voltage ?? NaN };
    const result = kind === "branch" ? flow?.branches[index] : flow?.sources[index];
    return {
      ...base,
      flow: Math.abs(result?.p ?? NaN),
      loading: result?.loading ?? NaN,
      open: kind === "branch" && (flow ? !flow.branches[index].closed : isOpenAsStored(item)),
      failed: failed.has(item.id),
      locked: locked.has(item.id),
    };
  });
  nodes.forEach((state, place) => {
    if (state.shape !== "source" || state.failed || state.loading >= 0) return;
    const beside = layout.neighbours[layout.neighbours[place][0]].filter((near) => near !== place);
    state.isMinor = beside.length > 0 && beside.every((near) => nodes[near].shape === "transformer");
  });
  if (stage) {
    markSupply(nodes, layout, drawing, stage.flow);
    markViolations(nodes, layout, drawing, stage.flow);
    markSteps(nodes, drawing, stage);
  }
  const edges = edgesOf(nodes, layout, drawing, flow);
  const maxFlow = edges.reduce((most, edge) => Math.max(most, edge.flow || 0), 0);
  const colourings: Scene["colourings"] = {
    voltage: (palette) => byVoltage(nodes, edges, palette),
    area: (palette) => byArea(nodes, edges, palette),
  };
  return { layout, nodes, edges, maxFlow, colourings, words: wordsOf(nodes, drawing) };
}

function markSupply(nodes: GridNode[], { neighbours }: Layout, drawing: Drawing, flow: PowerFlow): void {
  const feeds = feedsOf(drawing, flow);
  nodes.forEach((state, place) => {
    const buses = drawing.elements[place].kind === "bus" ? [place] : neighbours[place];
    const last = buses[buses.length - 1];
    state.dark = !state.open && buses.every((bus) => !feeds[bus]);
    state.area = state.open ? undefined : feeds[last]?.area;
    state.voltage = state.open ? NaN : Math.min(...buses.map((bus) => nodes[bus].voltage ?? NaN));
    if (state.shape === "transformer" && !state.open) state.voltage = nodes[last].voltage;
  });
}

function markViolations(nodes: GridNode[], { neighbours }: Layout, drawing: Drawing, flow: PowerFlow): void {
  const seen = new Map<string, number>();
  for (const violation of brokenLimits(flow)) {
    const place = placeOfViolation(drawing, violation);
    if (place === undefined) continue;
    const rank = seen.get(violation.kind) ?? 0;
    seen.set(violation.kind, rank + 1);
    // The buses with the worst voltages stand side by side, so one ring does for them.
    nodes[place].trouble = rank < (violation.kind === "overload" ? RINGED : 1) ? "cause" : "affected";
  }
  nodes.forEach((state, place) => {
    if (state.shape !== "line" || state.open) return;
    if (neighbours[place].every((bus) => nodes[bus].trouble)) state.trouble ??= "affected";
  });
}

function markSteps(nodes: GridNode[], drawing: Drawing, { plan, done, isPicked }: Stage): void {
  plan?.actions.forEach((step, index) => {
    const state = nodes[drawing.equipmentPlace.get(step.id) as number];
    const progress = index >= done ? "ahead" : isPicked && index === done - 1 ? "current" : "done";
    state.action = step.action;
    state.step = { number: index + 1, name: stepName(drawing, step), progress };
  });
}

function edgesOf(nodes: GridNode[], layout: Layout, { elements }: Drawing, flow: PowerFlow | undefined): EdgeState[] {
  return layout.from.map((from, edge): EdgeState => {
    const to = layout.to[edge];
    const owner = elements[from].kind === "bus" ? to : from;
    const { kind, index } = elements[owner];
    const power = (kind === "branch" ? flow?.branches : flow?.sources)?.[index].p ?? NaN;
    const [tail, head] = power < 0 ? [to, from] : [from, to];
    const { flow: carried, loading, open, dark } = nodes[owner];
    // One arrow does for both halves of a branch.
    const directed = carried > 0 && !open && tail === owner;
    return { tail, head, directed, flow: dark ? 0 : carried, loading, owner };
  });
}

function wordsOf(nodes: GridNode[], { grid }: Drawing): SceneWords {
  return {
    size: `${plural(grid.buses.length, "bus", "buses")} · ${plural(grid.branches.length, "branch", "branches")}`,
    flow: power,
    sink(place) {
      const { shape, voltage: perUnit = NaN } = nodes[place];
      return shape === "sink" && perUnit > 0 ? voltage(perUnit) : "";
    },
    detail: (place) => detailOf(nodes[place]),
    edge({ flow, loading, directed, tail }) {
      if (!directed || nodes[tail].shape !== "line") return "";
      return Number.isNaN(loading) ? power(flow) : percent(loading, 0);
    },
  };
}

function detailOf({ shape, flow, loading, voltage: perUnit = NaN, open, failed, dark }: GridNode): string {
  if (failed) return "failed";
  if (open) return "open";
  if (dark) return "no supply";
  if (shape === "sink") return Number.isNaN(perUnit) ? "" : voltage(perUnit);
  if (!Number.isNaN(loading)) return percent(loading);
  return Number.isNaN(flow) ? "" : power(flow);
}
