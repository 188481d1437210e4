import { families, random } from "../../../tools/families.mjs";
import { arcs, readJson } from "../support/networks.ts";

export const streets = () => readJson("cases/community.json");
export const sum = (items, amountOf) => items.reduce((total, item) => total + amountOf(item), 0);

/** Capacities of 10 and 1 for a demand of 10.5: enough together, but not in equal parts. */
export const unequalPair = () => ({
  nodes: [
    { id: "a", type: "source", capacity: 10 },
    { id: "b", type: "source", capacity: 1 },
    { id: "h", type: "sink", demand: 10.5 },
  ],
  edges: arcs("a>h b>h"),
});

/** A small tree whose sources may consume or be off, with some backups and fixed edges. */
export function seededCommunity(seed) {
  const r = random(seed + 1_000_000);
  const network = families.tiny(r.int(3, 24), seed);
  const sources = network.nodes.filter(({ type }) => type === "source");
  for (const source of sources) {
    if (r() < 0.3) source.demand = source.capacity * (r.int(1, 12) / 8);
    if (r() < 0.08) source.capacity = 0;
  }
  const backup = sources.filter(() => r() < 0.2).map(({ id }) => id);
  const fixed = network.edges
    .filter(() => r() < 0.04)
    .map(({ from, to }) => (r() < 0.5 ? { from, to } : { from: to, to: from }));
  return { network, options: { backup, fixed, utilization: r() < 0.2 ? 0.75 : 1 } };
}
