import type { Arc, Network, Node, Scenario } from "gridbalance";
import { percentScaler } from "../../shared/model/decimal.ts";
import type { NetworkProject } from "./project.ts";

type WhatIf = Pick<NetworkProject, "network" | "demandPercent" | "lost" | "moment">;

/** The network that the solver sees: the profile's step, then the demand slider, then the failures. */
export function studiedNetwork({ network, demandPercent, lost, moment }: WhatIf): Network {
  if (demandPercent === 100 && lost.length === 0 && !moment) return network;
  const scale = percentScaler(demandPercent);
  const failed = new Set([...lost, ...(moment?.lost ?? [])]);
  const values = new Map(Object.entries(moment?.set ?? {}));
  const nodes = network.nodes.map((stored): Node => {
    const set = values.get(stored.id);
    if (stored.type === "sink") return { ...stored, demand: scale(set?.demand ?? stored.demand) };
    const node = set?.capacity === undefined ? stored : { ...stored, capacity: set.capacity };
    if (node.type === "switch") return failed.has(node.id) ? { ...node, open: true, outOfService: true } : node;
    const demand = scale(set?.demand ?? node.demand ?? 0);
    const { capacity, gridRole, ...junction } = node;
    if (failed.has(node.id) || set?.capacity === 0) return { ...junction, type: "sink", demand };
    return demand === (node.demand ?? 0) ? node : { ...node, demand };
  });
  return { ...network, nodes };
}

/** A profile's steps, as changes to `studiedNetwork` of the project without its own step. */
export function studiedSteps(steps: Scenario[], { demandPercent, lost }: WhatIf): Scenario[] {
  if (demandPercent === 100 && lost.length === 0) return steps;
  const scale = percentScaler(demandPercent);
  return steps.map((step) => ({
    name: step.name,
    lost: (step.lost ?? []).filter((id) => !lost.includes(id)),
    set: Object.fromEntries(
      Object.entries(step.set ?? {}).map(([id, { capacity, demand }]) => [
        id,
        {
          ...(capacity !== undefined && !lost.includes(id) && { capacity }),
          ...(demand !== undefined && { demand: scale(demand) }),
        },
      ]),
    ),
  }));
}

export function arcsOf({ edges }: Network, reversed: number[]): Arc[] {
  const turned = new Set(reversed);
  return edges.map(({ from, to }, place) => (turned.has(place) ? { from: to, to: from } : { from, to }));
}

export function reversedEdges({ edges }: Network, orientation: Arc[]): number[] {
  return edges.flatMap((edge, place) => (orientation[place].from === edge.from ? [] : [place]));
}
