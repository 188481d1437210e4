import { LOADING_BANDS, loadingColour, type Palette, VOLTAGE_BANDS } from "./palette.ts";
import { isPassage, type Scene } from "./scene.ts";

export type ColourBy = "loading" | "voltage" | "area";

export interface Inks {
  nodes: string[];
  edges: string[];
}

export interface Colours extends Inks {
  palette: Palette;
  by: ColourBy;
}

export function coloursOf(scene: Scene, palette: Palette, by: ColourBy): Colours {
  const colouring = scene.colourings[by];
  return colouring ? { palette, by, ...colouring(palette) } : { palette, by: "loading", ...byLoading(scene, palette) };
}

/** The bands of the colour key. Supply areas have none. */
export function bandsOf({ palette, by }: Colours): { words: string; colour: string }[] {
  if (by === "area") return [];
  const bands = by === "loading" ? LOADING_BANDS : VOLTAGE_BANDS;
  return bands.map(({ words }, band) => ({ words, colour: palette[by][band] }));
}

function byLoading({ nodes, edges }: Scene, palette: Palette): Inks {
  return {
    nodes: nodes.map(({ shape, loading }) => (shape === "sink" ? palette.sink : loadingColour(palette, loading))),
    edges: edges.map(({ tail, head, loading }) => {
      // An edge with no rating takes the colour of the source or switch that limits it.
      const intoSwitch = isPassage(nodes[head]) ? nodes[head].loading : NaN;
      const limiting = [loading, nodes[tail].loading, intoSwitch].find((value) => !Number.isNaN(value));
      return loadingColour(palette, limiting ?? NaN);
    }),
  };
}
