import type { PowerFlow } from "gridbalance";
import type { Drawing } from "./drawing.ts";

/** How a bus gets its supply. */
export interface Feed {
  /** The bus that a line feeds it from. Absent at a source and behind a transformer. */
  parent?: number | undefined;
  /** The ohms of line between it and the last transformer or source. */
  distance: number;
  /** The place of the first transformer on the way from the source, or else of the source. */
  area: number;
}

/** Walks outward from the sources, along the closed branches. A dark bus has no feed. */
export function feedsOf({ grid, busPlace, elements }: Drawing, flow: PowerFlow): (Feed | undefined)[] {
  const { buses, branches, sources } = grid;
  const placeOf = (bus: string): number => busPlace.get(bus) as number;
  const around = buses.map((): { branch: number; bus: number }[] => []);
  branches.forEach(({ from, to }, branch) => {
    if (!flow.branches[branch].closed) return;
    around[placeOf(from)].push({ branch, bus: placeOf(to) });
    around[placeOf(to)].push({ branch, bus: placeOf(from) });
  });

  const feeds: (Feed | undefined)[] = buses.map(() => undefined);
  const queue: number[] = [];
  sources.forEach(({ id, bus }, index) => {
    if (flow.buses[placeOf(bus)].source !== id) return;
    feeds[placeOf(bus)] = { distance: 0, area: buses.length + branches.length + index };
    queue.push(placeOf(bus));
  });
  for (const parent of queue) {
    const { distance, area } = feeds[parent] as Feed;
    for (const { branch, bus } of around[parent]) {
      if (feeds[bus]) continue;
      const { type, r = 0, x = 0 } = branches[branch];
      feeds[bus] =
        type === "transformer"
          ? { distance: 0, area: elements[area].kind === "source" ? buses.length + branch : area }
          : { parent, distance: distance + Math.hypot(r, x), area };
      queue.push(bus);
    }
  }
  return feeds;
}
