import type { EvaluateOptions, Network, Node } from "../../core/network/types.ts";

/** What a scenario and the options of a call have in common. */
export type Changes = Pick<EvaluateOptions, "lost" | "set">;

export function demandOf(node: Node): number {
  return node.type === "switch" ? 0 : (node.demand ?? 0);
}

/**
 * The network as the solver sees it under some changes, to show beside a result. It checks nothing.
 * A source that is lost, or has a capacity of 0, becomes a sink.
 */
export function networkWith(network: Network, { lost, set = {} }: Changes = {}): Network {
  const gone = new Set(lost);
  const nodes = network.nodes.map((stored): Node => {
    const values = Object.hasOwn(set, stored.id) ? Object.entries(set[stored.id]) : [];
    const given = values.filter(([, value]) => value !== undefined);
    const node: Node = given.length > 0 ? { ...stored, ...Object.fromEntries(given) } : stored;
    if (node.type === "sink") return node;
    if (node.type === "switch") return gone.has(node.id) ? { ...node, open: true, outOfService: true } : node;
    if (node.capacity !== 0 && !gone.has(node.id)) return node;
    const { capacity, gridRole, ...rest } = node;
    return { ...rest, type: "sink", demand: demandOf(node) };
  });
  return { ...network, nodes };
}
