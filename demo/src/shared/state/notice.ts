import { signal } from "@preact/signals";
import type { ReadOptions } from "gridbalance/formats";
import type { ReadField } from "../model/read-fields.ts";
import { messageOf } from "../model/words.ts";

/** An offer to read the same files with other options. */
export interface Rereading {
  /** What must be answered before they can be read. */
  asks?: ReadField | "decimal";
  /** What else may be set. */
  fields: ReadField[];
  options: ReadOptions;
  read: (changes: ReadOptions) => void;
  /** Opens them in the paper's model, which needs no answer. */
  asNetwork?: (() => void) | undefined;
}

export interface Notice {
  tone: "info" | "question" | "warning" | "error";
  title: string;
  details?: string[];
  /** A link to copy. */
  link?: string;
  again?: Rereading | undefined;
}

/** The message beside the picture. */
export const notice = signal<Notice | undefined>(undefined);

export function reportError(title: string, error: unknown): void {
  notice.value = { tone: "error", title, details: [messageOf(error)] };
}
