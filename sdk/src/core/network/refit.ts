// The readers have come to derive other networks from the same files: a branch may have gained a switch or lost one,
// and spare buses may have come or gone. This carries an orientation over, so that every flow stays as it was.

import { append, pairKey } from "../groups.ts";
import { isRecord } from "../wording.ts";
import type { Arc, Edge, Node, ReadonlyNetwork } from "./types.ts";

interface Refit {
  /** The given one, with a switch for each of the `unswitched`. */
  network: ReadonlyNetwork;
  orientation: Arc[];
  /** The switches that the orientation opens where the network has a plain edge. */
  unswitched: string[];
}

/** An arc of a result has its flow. */
type StoredArc = Arc & { flow?: unknown };

/** What joins two nodes: one arc or edge, or two with a switch between them. */
interface Link<Part> {
  via?: string;
  parts: Part[];
}

/** Undefined if the arcs cannot be those of an earlier network of the same grid. */
export function refit(network: ReadonlyNetwork, arcs: unknown): Refit | undefined {
  if (!Array.isArray(arcs) || !arcs.every(isArc)) return undefined;
  const nodes = new Map<string, Readonly<Node>>(network.nodes.map((node) => [node.id, node]));
  const isSwitch = (id: string): boolean => (nodes.get(id)?.type ?? "switch") === "switch";
  const isOpen = ({ via = "" }: Link<Edge>): boolean => {
    const node = nodes.get(via);
    return node?.type === "switch" && Boolean(node.open || node.outOfService);
  };
  const isGone = ({ from, to, flow }: StoredArc): boolean => flow === 0 && !(nodes.has(from) && nodes.has(to));
  const offered = linksByEnds(network.edges, isSwitch);
  const orientation: Arc[] = [];
  const cuts = new Map<Edge, string>();

  for (const [ends, stored] of linksByEnds(arcs, isSwitch)) {
    for (const [old, link] of paired(stored, offered.get(ends) ?? [], isOpen)) {
      if (!link && !old.parts.every(isGone)) return undefined;
      if (!link) continue;
      orientation.push(...carried(old, link.via));
      if (old.via !== undefined && link.via === undefined && !passage(old)) cuts.set(link.parts[0], old.via);
    }
  }

  const fitted = withSwitches(network, cuts);
  if (orientation.length < fitted.edges.length) {
    // Only a result is known to be whole. In any other orientation, an arc that is missing is a slip.
    if (!arcs.every(({ flow }) => typeof flow === "number") || !feedSpares(fitted, orientation)) return undefined;
  }
  return { network: fitted, orientation, unswitched: [...cuts.values()] };
}

function isArc(arc: unknown): arc is StoredArc {
  return isRecord(arc) && typeof arc.from === "string" && typeof arc.to === "string";
}

function keyOf({ from, to }: Arc): string {
  return pairKey(from, to);
}

function partsByNode<Part extends Arc>(parts: readonly Part[]): Map<string, Part[]> {
  const byNode = new Map<string, Part[]>();
  for (const part of parts) for (const end of [part.from, part.to]) append(byNode, end, part);
  return byNode;
}

function linksByEnds<Part extends Arc>(
  parts: readonly Part[],
  isSwitch: (id: string) => boolean,
): Map<string, Link<Part>[]> {
  const links = new Map<string, Link<Part>[]>();
  const plain = new Set(parts);
  for (const [via, own] of partsByNode(parts)) {
    if (own.length !== 2 || !isSwitch(via)) continue;
    const [from, to] = own.map((part) => (part.from === via ? part.to : part.from));
    if (isSwitch(from) || isSwitch(to)) continue;
    append(links, keyOf({ from, to }), { via, parts: own });
    for (const part of own) plain.delete(part);
  }
  for (const part of plain) append(links, keyOf(part), { parts: [part] });
  return links;
}

/**
 * Gives each stored link between two nodes one of today's. A name may have passed from a closed branch to the tie
 * beside it, so it holds only for an open link, or where no link has lost its own. The others go by their states.
 */
function paired(
  stored: Link<StoredArc>[],
  own: Link<Edge>[],
  isOpen: (link: Link<Edge>) => boolean,
): [Link<StoredArc>, Link<Edge> | undefined][] {
  const byName = new Map(own.map((link) => [link.via, link]));
  const isUnchanged = stored.length <= own.length && stored.every(({ via }) => byName.has(via));
  const keepsName = (old: Link<Arc>): boolean => byName.has(old.via) && (isUnchanged || !passage(old));
  const named = stored.filter(keepsName);
  const taken = new Set(named.map(({ via }) => via));
  const rank = (link: Link<Edge>): number => (link.via === undefined ? 0 : 1 + Number(isOpen(link)));
  const free = own.filter(({ via }) => !taken.has(via)).sort((a, b) => rank(a) - rank(b));
  const others = stored.filter((old) => !keepsName(old)).sort((a, b) => Number(!passage(a)) - Number(!passage(b)));
  const links = [...named.map(({ via }) => byName.get(via)), ...free];
  return [...named, ...others].map((old, i) => [old, links[i]]);
}

/** A link's arcs, by way of another switch or of none. Arcs that meet need a switch, and keep theirs. */
function carried(old: Link<Arc>, via: string | undefined): Arc[] {
  const through = passage(old);
  if (through) return via === undefined ? [through] : halves(through, via);
  const renamed = (id: string): string => (id === old.via ? (via ?? id) : id);
  return old.parts.map(({ from, to }) => ({ from: renamed(from), to: renamed(to) }));
}

function halves({ from, to }: Arc, via: string): Arc[] {
  return [
    { from, to: via },
    { from: via, to },
  ];
}

/** The way in which a link's arcs lead from end to end; undefined if they meet at its switch. */
function passage({ parts: [first, second] }: Link<Arc>): Arc | undefined {
  if (!second) return { from: first.from, to: first.to };
  if (first.to === second.from) return { from: first.from, to: second.to };
  return second.to === first.from ? { from: second.from, to: first.to } : undefined;
}

function withSwitches(network: ReadonlyNetwork, cuts: Map<Edge, string>): ReadonlyNetwork {
  if (cuts.size === 0) return network;
  const switches = [...cuts].map(([{ capacity }, id]): Node => ({ id, type: "switch", capacity }));
  const edges = network.edges.flatMap((edge) => {
    const id = cuts.get(edge);
    return id === undefined ? [edge] : halves(edge, id);
  });
  return { ...network, nodes: [...network.nodes, ...switches], edges };
}

/** Adds the arcs to nodes that have none, with new switches open. Returns false if that would change a flow. */
function feedSpares({ nodes, edges }: ReadonlyNetwork, orientation: Arc[]): boolean {
  const fed = new Set(orientation.flatMap(({ from, to }) => [from, to]));
  const directed = new Set(orientation.map(keyOf));
  const left = new Set(edges.filter((edge) => !directed.has(keyOf(edge))));
  const switches = new Set(nodes.filter(({ type }) => type === "switch").map(({ id }) => id));
  const around = partsByNode([...left]);
  const isIdle = (node: Readonly<Node>): boolean => node.type === "switch" || (node.type === "sink" && !node.demand);
  if (nodes.some((node) => around.has(node.id) && !fed.has(node.id) && !isIdle(node))) return false;
  if ([...left].some(({ from, to }) => fed.has(from) && fed.has(to))) return false;
  for (const near of fed) {
    for (const edge of around.get(near) ?? []) {
      if (!left.delete(edge)) continue;
      const far = edge.from === near ? edge.to : edge.from;
      orientation.push(fed.has(far) && switches.has(near) ? { from: far, to: near } : { from: near, to: far });
      fed.add(far);
    }
  }
  // No source reaches these, whichever way they point.
  for (const { from, to } of left) orientation.push({ from, to });
  return true;
}
