import type { Edge, Network } from "gridbalance";
import type { ShapedNode } from "./day.ts";

/** Name, demand, the capacity of its plant, and the kind of plant. In kW. */
const MEMBERS: [string, number, number, string][] = [
  ["School", 42, 90, "solar"],
  ["Dairy", 35, 190, "biogas"],
  ["Bakery", 34, 45, "solar"],
  ["Town hall", 26, 75, "solar"],
  ["Sawmill", 40, 180, "hydro"],
  ["Terraces", 38, 45, "solar"],
  ["Pool", 48, 110, "CHP"],
  ["Clinic", 30, 40, "solar"],
  ["Orchard", 14, 150, "wind"],
  ["Flats", 52, 60, "solar"],
];

/** One bus. Each member has a plant of its own, and may draw from the bus or feed it. */
export function community(): Network {
  const nodes: ShapedNode[] = [
    { id: "Grid", type: "source", capacity: 250 },
    { id: "Shared bus", type: "sink", demand: 40 },
  ];
  const edges: Edge[] = [{ from: "Grid", to: "Shared bus" }];
  for (const [name, demand, capacity, kind] of MEMBERS) {
    const [meter, plant] = [`${name} meter`, `${name} ${kind}`];
    nodes.push(
      { id: meter, type: "switch", capacity: 90 },
      { id: plant, type: "source", capacity, ...(kind === "solar" && { profile: "solar" }) },
      { id: name, type: "sink", demand, profile: name === "Terraces" || name === "Flats" ? "home" : "work" },
    );
    edges.push({ from: "Shared bus", to: meter }, { from: meter, to: plant }, { from: plant, to: name });
  }
  return { nodes, edges };
}
