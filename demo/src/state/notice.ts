import { signal } from "@preact/signals";
import type { ReadOptions } from "gridbalance/formats";

/** An offer to read the same files with other options. */
export interface Rereading {
  offers: "grid" | "decimal";
  options: ReadOptions;
  read: (changes: ReadOptions) => void;
}

export interface Notice {
  tone: "info" | "warning" | "error";
  title: string;
  details?: string[];
  /** A link to copy. */
  link?: string;
  again?: Rereading | undefined;
}

/** The message beside the picture. */
export const notice = signal<Notice | undefined>(undefined);
