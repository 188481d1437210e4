import { GridbalanceError } from "../error.ts";
import { isRecord, mustBe, quote } from "../wording.ts";
import { type Encoded, unknownEnd } from "./encode.ts";
import { refit } from "./refit.ts";
import type { ReadonlyNetwork } from "./types.ts";

/** Fills in `reversed`, from arcs on the network's edges or on those that an earlier release derived from its file. */
export function encodeOrientation(arcs: unknown, network: ReadonlyNetwork, encoded: Encoded): void {
  if (matches(arcs, encoded)) return;
  const fit = refit(network, arcs);
  if (fit && fit.unswitched.length > 0) {
    const cure = 'To judge it all the same, take the network from readOrientation of "gridbalance/formats".';
    const message = `The orientation opens ${quote(fit.unswitched[0])}, where this network has no switch. ${cure}`;
    throw invalid("orientation", message, fit.unswitched);
  }
  matchArcs(fit?.orientation ?? arcs, encoded);
}

/** Whether there is one arc for each edge. */
export function matches(arcs: unknown, encoded: Encoded): boolean {
  try {
    matchArcs(arcs, encoded);
    return true;
  } catch {
    return false;
  }
}

/** Matches arcs, in any order, to the network's edges, and fills in `reversed`. */
function matchArcs(arcs: unknown, encoded: Encoded): void {
  if (!Array.isArray(arcs)) {
    const cure = isRecord(arcs) && Array.isArray(arcs.orientation) ? " Pass the solution's orientation." : "";
    throw invalid("orientation", mustBe("The orientation", "an array of arcs", arcs) + cure);
  }
  const { ids, index, from, to, reversed } = encoded;
  const arcOf = new Int32Array(from.length).fill(-1);
  let edgesByEnds: Map<number, number> | undefined;

  for (let i = 0; i < arcs.length; i++) {
    const arc: unknown = arcs[i];
    if (!isRecord(arc))
      throw invalid(`orientation[${i}]`, mustBe(`orientation[${i}]`, "an object with from and to", arc));
    const tail = index.find(arc.from, from[i] ?? 0);
    const head = index.find(arc.to, to[i] ?? 0);
    if (tail < 0) throw unknownEnd("invalid-orientation", `orientation[${i}].from`, arc.from, ids);
    if (head < 0) throw unknownEnd("invalid-orientation", `orientation[${i}].to`, arc.to, ids);

    let edge: number | undefined = i;
    if (!(from[i] === tail && to[i] === head) && !(from[i] === head && to[i] === tail)) {
      edgesByEnds ??= indexEdges(encoded);
      // The fault is then the network's, and the module will name it.
      if (edgesByEnds.size < from.length) return;
      edge = edgesByEnds.get(pair(tail, head, ids.length));
    }
    if (edge === undefined || arcOf[edge] >= 0) {
      const fault = edge === undefined ? "no edge joins them" : `orientation[${arcOf[edge]}] already directs that edge`;
      const message = `orientation[${i}] goes from ${quote(ids[tail])} to ${quote(ids[head])}, but ${fault}. Give one arc for each edge.`;
      throw invalid(`orientation[${i}]`, message, [ids[tail], ids[head]]);
    }
    arcOf[edge] = i;
    reversed[edge] = from[edge] === tail ? 0 : 1;
  }

  const missed = arcOf.indexOf(-1);
  if (missed >= 0 && indexEdges(encoded).size === from.length) {
    const ends = [ids[from[missed]], ids[to[missed]]];
    const others = from.length - arcs.length - 1;
    const message = `The orientation has no arc for edges[${missed}], between ${ends.map(quote).join(" and ")}${others > 0 ? `, nor for ${others} more` : ""}. Give one arc for each edge.`;
    throw invalid("orientation", message, ends);
  }
}

/** Leaves out repeated edges and those from a node to itself. */
function indexEdges({ ids, from, to }: Encoded): Map<number, number> {
  const edges = new Map<number, number>();
  for (let i = 0; i < from.length; i++) if (from[i] !== to[i]) edges.set(pair(from[i], to[i], ids.length), i);
  return edges;
}

function pair(a: number, b: number, nodes: number): number {
  return a < b ? a * nodes + b : b * nodes + a;
}

function invalid(path: string, message: string, nodes?: string[]): GridbalanceError {
  return new GridbalanceError("invalid-orientation", message, { path, nodes });
}
