import { extent } from "./graph.ts";
import type { Layout } from "./layout.ts";
import type { NodeState, Scene } from "./scene.ts";

/** A point of the layout is drawn at `k` times its coordinates, plus `x` and `y`. */
export interface Camera {
  k: number;
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A scene as one camera sees it, in pixels. */
export interface Frame {
  scene: Scene;
  width: number;
  height: number;
  x: Float64Array;
  y: Float64Array;
  /** 0 where a node is too crowded to draw. */
  radius: Float64Array;
  /** The usual distance between nodes. */
  spacing: number;
  /** The distance between the nodes in view, were they spread evenly. A sparse map can bear more ink. */
  elbowRoom: number;
  /** Whether so many switching actions are in view that their tags would hide the network. */
  manyActions: boolean;
  /** The places of the nodes and edges in view. */
  nodes: number[];
  edges: number[];
}

const MARGIN = 20;
const MAX_RADIUS = 14;
const AREA_PER_TAG = 18_000;
/** A fitted picture never has its nodes further apart than this. */
const MAX_FIT_SPACING = 190;

export function frameOf(scene: Scene, camera: Camera, width: number, height: number): Frame {
  const { layout } = scene;
  const x = layout.x.map((value) => value * camera.k + camera.x);
  const y = layout.y.map((value) => value * camera.k + camera.y);
  const inView = (a: number, b: number): boolean =>
    Math.max(x[a], x[b]) > -MARGIN &&
    Math.min(x[a], x[b]) < width + MARGIN &&
    Math.max(y[a], y[b]) > -MARGIN &&
    Math.min(y[a], y[b]) < height + MARGIN;
  const [nodes, edges]: number[][] = [[], []];
  let [sources, transformers, open, actions, lines] = [0, 0, 0, 0, 0];
  scene.nodes.forEach((state, place) => {
    if (!inView(place, place)) return;
    nodes.push(place);
    if (state.shape === "source") sources++;
    else if (state.open) open++;
    else if (state.shape === "transformer") transformers++;
    else if (state.shape === "line") lines++;
    if (state.action) actions++;
  });
  for (let edge = 0; edge < layout.from.length; edge++)
    if (inView(layout.from[edge], layout.to[edge])) edges.push(edge);

  const spacing = layout.spacing * camera.k;
  const elbowRoom = Math.sqrt((width * height) / (nodes.length - lines + 1));
  const usual = Math.max(Math.min(MAX_RADIUS, 0.16 * spacing, 0.95 * Math.sqrt(spacing)), Math.min(3, elbowRoom / 15));
  // Sources, transformers and open switches show at any zoom, as large as their number allows.
  const landmark = (number: number, most: number): number => Math.min(most, Math.sqrt((width * height) / number) / 22);
  const radiusOf = (state: NodeState, room: number): number => {
    const fitting = Math.min(usual, 0.4 * room);
    if (state.isMinor) return 0.8 * room < 4 ? 0 : Math.min(0.8 * room, Math.max(usual * 1.3, 8));
    if (state.shape === "source") return Math.max(usual * 1.6, 1.4 * landmark(sources, 8));
    if (state.shape === "transformer" && !state.open) return Math.max(usual * 1.2, 1.2 * landmark(transformers, 8));
    if (state.open || state.action || state.locked) return Math.max(fitting * 1.2, Math.max(2, landmark(open, 5.5)));
    if (state.trouble === "cause") return Math.max(fitting, 3);
    if (state.shape === "line") return 0;
    if (fitting < (state.shape === "sink" ? 1.5 : 2.4)) return 0;
    return state.isJunction ? fitting * 0.55 : fitting;
  };
  const radius = new Float64Array(x.length);
  for (const place of nodes) radius[place] = radiusOf(scene.nodes[place], layout.room[place] * camera.k);
  const manyActions = actions > (width * height) / AREA_PER_TAG;
  return { scene, width, height, x, y, radius, spacing, elbowRoom, manyActions, nodes, edges };
}

/** The camera that shows the nodes at `places`, or all of them, in the middle of `box`. */
export function cameraOn(layout: Layout, box: Box, places?: number[], maxSpacing = MAX_FIT_SPACING): Camera {
  const [left, right] = extent(places?.map((place) => layout.x[place]) ?? layout.x);
  const [top, bottom] = extent(places?.map((place) => layout.y[place]) ?? layout.y);
  const k = Math.min(
    Math.max(box.width, 1) / (right - left),
    Math.max(box.height, 1) / (bottom - top),
    maxSpacing / layout.spacing,
  );
  return {
    k,
    x: box.left + (box.width - k * (left + right)) / 2,
    y: box.top + (box.height - k * (top + bottom)) / 2,
  };
}

export type Hit = { kind: "node" | "edge"; place: number };

/** The symbol under a point, or else the nearest edge within `reach`. */
export function hitTest(frame: Frame, px: number, py: number, reach: number): Hit | undefined {
  const { x, y, radius, scene } = frame;
  let hit: Hit | undefined;
  let nearest = reach / 2;
  for (const place of frame.nodes) {
    const distance = Math.hypot(x[place] - px, y[place] - py) - radius[place];
    if (radius[place] > 0 && distance < nearest) [hit, nearest] = [{ kind: "node", place }, distance];
  }
  if (hit) return hit;
  nearest = reach;
  for (const place of frame.edges) {
    const { tail, head } = scene.edges[place];
    const [dx, dy] = [x[head] - x[tail], y[head] - y[tail]];
    const along = Math.min(1, Math.max(0, ((px - x[tail]) * dx + (py - y[tail]) * dy) / (dx * dx + dy * dy)));
    const distance = Math.hypot(x[tail] + along * dx - px, y[tail] + along * dy - py);
    if (distance < nearest) [hit, nearest] = [{ kind: "edge", place }, distance];
  }
  return hit;
}
