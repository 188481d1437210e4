export interface Palette {
  paper: string;
  ink: string;
  muted: string;
  /** A line or switch with no rating. */
  unrated: string;
  idle: string;
  sink: string;
  accent: string;
  trouble: string;
  troubleWash: string;
  /** Behind what has no supply. */
  darkWash: string;
  /** One colour for each of `LOADING_BANDS`. Blue against orange, which colour-blind readers tell apart. */
  loading: string[];
  /** One colour for each of `VOLTAGE_BANDS`. */
  voltage: string[];
  areas: string[];
}

export const LOADING_BANDS = [
  { upTo: 0.5, words: "≤ 50%" },
  { upTo: 0.75, words: "≤ 75%" },
  { upTo: 0.9, words: "≤ 90%" },
  { upTo: 1, words: "≤ 100%" },
  { upTo: Infinity, words: "over" },
];

export const VOLTAGE_BANDS = [
  { upTo: 0.9, words: "≤ 0.90" },
  { upTo: 0.95, words: "≤ 0.95" },
  { upTo: 0.98, words: "≤ 0.98" },
  { upTo: 1.02, words: "≤ 1.02" },
  { upTo: 1.05, words: "≤ 1.05" },
  { upTo: Infinity, words: "above" },
];

export const light: Palette = {
  paper: "#fbfbf9",
  ink: "#18202e",
  muted: "#566173",
  unrated: "#7d8899",
  idle: "#8a94a4",
  sink: "#414c5e",
  accent: "#2557c7",
  trouble: "#a3104f",
  troubleWash: "#f8d3e1",
  darkWash: "#d5d9e0",
  loading: ["#4c9fc6", "#2450a8", "#e5a417", "#cf500c", "#8e0f4a"],
  voltage: ["#8e0f4a", "#cf500c", "#e5a417", "#4c9fc6", "#2450a8", "#8a3fd1"],
  areas: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#5b4ba8", "#8c7a1e"],
};

export const dark: Palette = {
  paper: "#0f141c",
  ink: "#e9edf4",
  muted: "#9faabc",
  unrated: "#8591a4",
  idle: "#606b7d",
  sink: "#b3bdcd",
  accent: "#8fb4ff",
  trouble: "#ff8fc0",
  troubleWash: "#541c37",
  darkWash: "#333c4b",
  loading: ["#3c87ad", "#9cc4ff", "#f7d25c", "#f5802f", "#ff8fc0"],
  voltage: ["#ff8fc0", "#f5802f", "#f7d25c", "#3c87ad", "#9cc4ff", "#b07cff"],
  areas: ["#3d9be0", "#f0b030", "#26bd94", "#e092bd", "#a5dcfa", "#f07a30", "#9d8df0", "#d6d05a"],
};

export function loadingColour(palette: Palette, loading: number): string {
  return palette.loading[LOADING_BANDS.findIndex((band) => loading <= band.upTo)] ?? palette.unrated;
}

export function voltageColour(palette: Palette, voltage: number): string {
  return palette.voltage[VOLTAGE_BANDS.findIndex((band) => voltage <= band.upTo)] ?? palette.unrated;
}
