import type { ColourBy, Inks } from "./colours.ts";
import type { Layout } from "./layout.ts";
import type { Palette } from "./palette.ts";

/** A line's node is drawn only where there is something to mark. */
export type Shape = "source" | "switch" | "sink" | "transformer" | "line";

/** What a node of the picture is, whatever its state. */
export interface Mark {
  id: string;
  label?: string | undefined;
  shape: Shape;
  /** Further names that find it. */
  aliases?: string[];
  /** A sink that draws nothing. */
  isJunction?: boolean;
}

export interface NodeState extends Mark {
  /** What it delivers or carries. NaN where it is not known. */
  flow: number;
  /** The part of what it may carry. NaN where it has no limit or no known flow. */
  loading: number;
  open: boolean;
  failed: boolean;
  dark?: boolean;
  locked?: boolean;
  /** A source that feeds only transformers, which say more than it does. */
  isMinor?: boolean;
  action?: "open" | "close";
  step?: { number: number; name: string; progress: "done" | "current" | "ahead" };
  trouble?: "cause" | "affected";
}

export interface EdgeState {
  tail: number;
  head: number;
  directed: boolean;
  flow: number;
  /** Against its own rating alone. */
  loading: number;
  /** The place of the node that it is part of, if it is nothing by itself. */
  owner?: number;
}

/** What the picture and the panels show of each node and edge, in the order of the layout. */
export interface Scene<State extends NodeState = NodeState> {
  layout: Layout;
  nodes: State[];
  edges: EdgeState[];
  maxFlow: number;
  /** The colourings that it has besides that by loading. */
  colourings: { [By in ColourBy]?: (palette: Palette) => Inks };
  words: SceneWords;
}

/** An empty text is left out. */
export interface SceneWords {
  /** How large the whole is. */
  size: string;
  flow: (flow: number) => string;
  /** A sink's own figure. */
  sink: (place: number) => string;
  /** The line under a node's name. */
  detail: (place: number, inFull: boolean) => string;
  edge: (edge: EdgeState) => string;
}

export type Selection = { kind: "node"; id: string } | { kind: "edge"; from: string; to: string };

/** The place of the selected edge, or -1. */
export function edgePlace({ placeOf, from, to }: Layout, selection: Selection | undefined): number {
  if (selection?.kind !== "edge") return -1;
  const [a, b] = [placeOf.get(selection.from), placeOf.get(selection.to)];
  return from.findIndex((end, edge) => (end === a && to[edge] === b) || (end === b && to[edge] === a));
}

export function nodePlace({ placeOf }: Layout, selection: Selection | undefined): number {
  return selection?.kind === "node" ? (placeOf.get(selection.id) ?? -1) : -1;
}

/** Whether power passes through it, as through a switch. */
export function isPassage({ shape }: Mark): boolean {
  return shape !== "source" && shape !== "sink";
}
