export type ErrorCode =
  | "invalid-network"
  | "invalid-orientation"
  | "invalid-option"
  | "unreadable-file"
  | "too-large"
  | "wasm-load"
  | "remote"
  | "internal";

export interface ErrorDetails {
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

  constructor(code: ErrorCode, message: string, { path, nodes, cause }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    if (path !== undefined) this.path = path;
    if (nodes !== undefined) this.nodes = nodes;
  }

  /** Each entry of the package, ESM or CommonJS, has its own copy of the class. `instanceof` accepts them all. */
  static override [Symbol.hasInstance](value: unknown): value is GridbalanceError {
    // biome-ignore lint/complexity/noThisInStatic: a subclass keeps the ordinary test
    if (this !== GridbalanceError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return value instanceof Error && value.name === "GridbalanceError";
  }
}
