import type { Edge, Network, Node, SwitchingAction } from "gridbalance";

export function replaceNode(network: Network, node: Node): Network {
  return { ...network, nodes: network.nodes.map((old) => (old.id === node.id ? node : old)) };
}

export function removeNode(network: Network, id: string): Network {
  return {
    ...network,
    nodes: network.nodes.filter((node) => node.id !== id),
    edges: network.edges.filter((edge) => edge.from !== id && edge.to !== id),
  };
}

export function replaceEdge(network: Network, place: number, edge: Edge): Network {
  return { ...network, edges: network.edges.with(place, edge) };
}

export function removeEdge(network: Network, place: number): Network {
  return { ...network, edges: network.edges.toSpliced(place, 1) };
}

/** Adds a node, joined to each of `neighbours`. */
export function addNode(network: Network, node: Node, neighbours: string[]): Network {
  return {
    ...network,
    nodes: [...network.nodes, node],
    edges: [...network.edges, ...neighbours.map((from) => ({ from, to: node.id }))],
  };
}

export function addEdge(network: Network, from: string, to: string): Network {
  return { ...network, edges: [...network.edges, { from, to }] };
}

/** Puts a node in the middle of an edge. Both halves keep the edge's rating. */
export function splitEdge(network: Network, place: number, node: Node): Network {
  const edge = network.edges[place];
  return {
    ...network,
    nodes: [...network.nodes, node],
    edges: network.edges.toSpliced(place, 1, { ...edge, to: node.id }, { ...edge, from: node.id }),
  };
}

/** Makes the result of the actions the stored state. */
export function applyActions(network: Network, actions: SwitchingAction[]): Network {
  const opens = new Map(actions.map(({ id, action }) => [id, action === "open"]));
  // A switch that has been operated is no longer a spare one.
  const nodes = network.nodes.map((node) =>
    node.type === "switch" && opens.has(node.id) ? { ...node, open: opens.get(node.id), gridRole: undefined } : node,
  );
  return { ...network, nodes };
}

/** A node with an unused id, and a value typical of the network. */
export function newNode({ nodes }: Network, type: Node["type"]): Node {
  const taken = new Set(nodes.map((node) => node.id));
  let number = 1;
  while (taken.has(`${type} ${number}`)) number++;
  const id = `${type} ${number}`;
  if (type === "switch") return { id, type };
  if (type === "sink") return { id, type, demand: typical(nodes.map((n) => (n.type === type ? n.demand : 0))) };
  return { id, type, capacity: typical(nodes.map((n) => (n.type === type ? n.capacity : 0))) };
}

function typical(values: number[]): number {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  return positive[(positive.length - 1) >> 1] ?? 1;
}
