import type { Inks } from "../../shared/picture/colours.ts";
import { type Palette, voltageColour } from "../../shared/picture/palette.ts";
import type { EdgeState, Shape } from "../../shared/picture/scene.ts";
import type { GridNode } from "./scene.ts";

export function byVoltage(nodes: GridNode[], edges: EdgeState[], palette: Palette): Inks {
  const colours = nodes.map(({ voltage = NaN }) => voltageColour(palette, voltage));
  // Each half of a branch takes the colour of its bus.
  return { nodes: colours, edges: edges.map(({ tail, head, owner }) => colours[tail === owner ? head : tail]) };
}

/** An area keeps its colour from one step of a plan to the next, and through an outage. */
export function byArea(nodes: GridNode[], edges: EdgeState[], palette: Palette): Inks {
  const placesOf = (shape: Shape): number[] => [...nodes.keys()].filter((place) => nodes[place].shape === shape);
  const heads = [...placesOf("transformer"), ...placesOf("source").filter((place) => !nodes[place].isMinor)];
  const colourOf = new Map(heads.map((place, turn) => [place, palette.areas[turn % palette.areas.length]]));
  const colours = nodes.map(({ area = -1 }) => colourOf.get(area) ?? palette.unrated);
  return { nodes: colours, edges: edges.map(({ tail, owner = tail }) => colours[owner]) };
}
