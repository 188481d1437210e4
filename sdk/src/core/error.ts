import { grouped } from "./wording.ts";

export type ErrorCode =
  | "invalid-network"
  | "invalid-orientation"
  | "invalid-option"
  | "unreadable-file"
  | "too-large"
  | "wasm-load"
  | "remote"
  | "internal";

/** What a message says about an option, as data. */
export interface Advice {
  /** The option that is at fault, or that would help. */
  option?: string | undefined;
  /** The value to give it, where the message names one. */
  choice?: string | undefined;
  /** The message's own words for that, where a front end may need others: `set ties to "choose"`. */
  advice?: string | undefined;
}

export interface ErrorDetails extends Advice {
  value?: number | undefined;
  path?: string | undefined;
  nodes?: string[] | undefined;
  cause?: unknown;
}

/** Bad input or a failed module. The message names the cause and the cure. */
export class GridbalanceError extends Error {
  override readonly name = "GridbalanceError";
  readonly code: ErrorCode;
  /** The place in the input, such as `nodes[3].demand`. */
  declare readonly path?: string;
  /** The ids concerned: for a loop, its nodes in order. */
  declare readonly nodes?: string[];
  /** The option that is at fault, or that would help. `choice` and `advice` are as in `Advice`. */
  declare readonly option?: string;
  declare readonly choice?: string;
  declare readonly advice?: string;
  /** The number that was refused for the option. */
  declare readonly value?: number;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    // JSON.stringify leaves out what is not enumerable.
    Object.defineProperty(this, "message", { enumerable: true });
    this.code = code;
    if (code === "invalid-option") details.option ??= details.path?.split("[")[0];
    Object.assign(this, detailsOf(details));
  }

  /** Each entry of the package, ESM or CommonJS, has its own copy of the class. `instanceof` accepts them all. */
  static override [Symbol.hasInstance](value: unknown): value is GridbalanceError {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    if (this !== GridbalanceError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return value instanceof Error && value.name === "GridbalanceError";
  }
}

/**
 * The `error` of a batch's result, which is always a `GridbalanceError`. The type is not the class itself, under which
 * the `else` of a program's `instanceof GridbalanceError` would no longer compile.
 */
export interface ScenarioError extends Error, Omit<GridbalanceError, keyof Error> {}

export function invalidOption(path: string, message: string, more?: ErrorDetails): GridbalanceError {
  return new GridbalanceError("invalid-option", message, { path, ...more });
}

const DETAILS = ["path", "nodes", "option", "choice", "advice", "value"] as const;

/** The details that an error has, and that JSON can carry. */
export function detailsOf(error: ErrorDetails): ErrorDetails {
  return Object.fromEntries(DETAILS.filter((key) => error[key] !== undefined).map((key) => [key, error[key]]));
}

/** A fault at a place in a network or a grid. */
export function invalid(path: string, message: string, nodes?: string[]): GridbalanceError {
  return new GridbalanceError("invalid-network", message, { path, nodes });
}

export function checkCount(level: string, count: number, noun: string, most: number, path = noun): void {
  if (count <= most) return;
  const message = `The ${level} has ${grouped(count)} ${noun}, and the limit is ${grouped(most)}. Solve its separate parts one by one.`;
  throw new GridbalanceError("too-large", message, { path });
}
