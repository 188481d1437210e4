import { GridbalanceError } from "../../core/error.ts";
import { located } from "../messages.ts";
import type { ReadOptions } from "../types.ts";

/** An option as the SDK and the command spell it: `baseMva (--base-mva)`. */
export function optionName(option: keyof ReadOptions): string {
  return `${option} (--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)})`;
}

/** A file that can be read once an option is set. The error's `path` names it, so that a page can ask for it. */
export function needsOption(
  option: keyof ReadOptions,
  file: { name: string },
  message: string,
  line?: number,
): GridbalanceError {
  return new GridbalanceError("unreadable-file", located(file, message, line), { path: option, option });
}
