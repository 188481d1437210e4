import type { Inks } from "../../shared/picture/colours.ts";
import type { Layout } from "../../shared/picture/layout.ts";
import type { Palette } from "../../shared/picture/palette.ts";
import type { EdgeState } from "../../shared/picture/scene.ts";
import type { NetworkNode } from "./scene.ts";

const NONE = -1;
const SEVERAL = -2;

export function byArea(layout: Layout, nodes: NetworkNode[], edges: EdgeState[], palette: Palette): Inks {
  const owner = owners(nodes, edges);
  const touching = new Map<number, number[]>();
  for (const [place, around] of layout.neighbours.entries()) {
    const areas = [...new Set([place, ...around].map((near) => owner[near]))].filter((area) => area >= 0);
    if (areas.length < 2 || areas.length > palette.areas.length) continue;
    for (const area of areas) touching.set(area, [...(touching.get(area) ?? []), ...areas]);
  }
  // Sources take the colours in turn, and skip those of the areas that they touch.
  const colourOf = new Map<number, string>();
  nodes.forEach(({ node }, place) => {
    if (node.type !== "source") return;
    const turn = colourOf.size % palette.areas.length;
    const choices = [...palette.areas.slice(turn), ...palette.areas.slice(0, turn)];
    const used = new Set(touching.get(place)?.map((area) => colourOf.get(area)));
    colourOf.set(place, choices.find((colour) => !used.has(colour)) ?? choices[0]);
  });
  const areaColour = (place: number): string => colourOf.get(owner[place]) ?? palette.unrated;
  return {
    nodes: nodes.map((_, place) => colourOf.get(place) ?? areaColour(place)),
    edges: edges.map(({ tail }) => areaColour(tail)),
  };
}

/** For each node, the one source whose power reaches it. */
function owners(nodes: NetworkNode[], edges: EdgeState[]): number[] {
  const feeds = nodes.map((): number[] => []);
  for (const { tail, head, directed } of edges) if (directed && !nodes[head].open) feeds[tail].push(head);
  const owner = nodes.map(({ studied }, place): number => (studied.type === "source" ? place : NONE));
  const queue = owner.filter((source) => source !== NONE);
  for (const tail of queue) {
    for (const head of feeds[tail]) {
      if (owner[head] === owner[tail] || owner[head] === SEVERAL) continue;
      owner[head] = owner[head] === NONE ? owner[tail] : SEVERAL;
      queue.push(head);
    }
  }
  return owner;
}
