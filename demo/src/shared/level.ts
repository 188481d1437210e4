import type { ReadonlySignal } from "@preact/signals";
import type { ComponentType } from "preact";
import type { ProjectBase } from "./model/project.ts";
import type { FigureWords } from "./model/words.ts";
import type { Scene } from "./picture/scene.ts";
import type { MenuItem } from "./state/download.ts";
import type { Controls, OutcomeBase } from "./state/solving.ts";
import type { IconShape } from "./ui/controls.tsx";

/** What the page needs of a level. Only the level of the project on screen is ever asked. */
export interface Level {
  scene: ReadonlySignal<Scene>;
  change: (changes: Partial<Pick<ProjectBase, "demandPercent" | "lost">>, gesture?: unknown) => void;
  /** Answers the project on screen. It may show a `draft` first, and it gives an error as an outcome. */
  answer: (controls: Controls, draft: (outcome: OutcomeBase) => void) => Promise<OutcomeBase>;
  /** How to word the figure that the search makes best. */
  goal: () => FigureWords;
  downloads: () => MenuItem[];
  /** Present where a click turns an edge round. */
  flipping?: { isFlippable: (edge: number) => boolean; flip: (edge: number) => void };
  findLabel: string;
  studies: { title: string; icon: IconShape; Panel: ComponentType }[];
  Question: ComponentType;
  Statement: ComponentType;
  Inspector: ComponentType;
  Breakdown: ComponentType;
  /** Stands under the picture. */
  Caption: ComponentType;
}
