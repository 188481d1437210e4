import { computed, signal } from "@preact/signals";
import type { ColourBy } from "../picture/colours.ts";
import { dark, light } from "../picture/palette.ts";
import type { Selection } from "../picture/scene.ts";

export const selection = signal<Selection | undefined>(undefined);
export const colourBy = signal<ColourBy>("loading");
/** The nodes that the picture was last asked to bring into view. */
export const revealed = signal<string[]>([]);

/** The branch of the step on show, which the picture keeps in view. */
export const followed = signal<{ id: string } | undefined>(undefined);

export function clearSelection(): void {
  selection.value = undefined;
}

export function reveal(ids: string[]): void {
  revealed.value = [...ids];
}

export function show(target: Selection): void {
  selection.value = target;
  reveal(target.kind === "node" ? [target.id] : [target.from, target.to]);
}

const THEME_KEY = "gridbalance.theme";
const systemDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = signal(systemDark.matches ? "dark" : "light");
systemDark.addEventListener("change", () => {
  systemTheme.value = systemDark.matches ? "dark" : "light";
});
const chosenTheme = signal(withStorage(() => localStorage.getItem(THEME_KEY)));

export const theme = computed(() => chosenTheme.value ?? systemTheme.value);
export const palette = computed(() => (theme.value === "dark" ? dark : light));

export function switchTheme(): void {
  chosenTheme.value = theme.value === "dark" ? "light" : "dark";
  withStorage(() => localStorage.setItem(THEME_KEY, theme.value));
}

/** A browser may forbid storage, or have none left. */
export function withStorage<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
