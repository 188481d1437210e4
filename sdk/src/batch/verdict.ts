// Tells what an answer of the service, or the lack of one, means for a batch.
import { detailsOf, type ErrorCode, GridbalanceError, invalidOption } from "../core/error.ts";
import { isRecord, messageOf, quote, tryJson } from "../core/wording.ts";
import { faultOfException, faultOfPage, type PlatformFault, RATE_CURE } from "./cloudflare-faults.ts";

const STATUSES: unknown[] = ["optimal", "within-epsilon", "stopped", "infeasible", "unknown"];
const INPUT_CODES: unknown[] = ["invalid-network", "invalid-option", "too-large"];

/** It may work another time. */
export interface Unavailable {
  kind: "unavailable";
  /** Completes "The service …". */
  fault: string;
  /** Absent where the cause is not known. */
  cure?: string | undefined;
  /** The least milliseconds to wait. */
  retryAfter?: number;
  cause?: unknown;
}

export type Verdict =
  | { kind: "solved"; answer: object }
  /** The service will not solve this input. */
  | { kind: "refused"; error: GridbalanceError }
  /** No request can succeed. */
  | { kind: "fatal"; error: GridbalanceError }
  | Unavailable;

/** `service` starts a sentence about it. */
export function judgeAnswer(service: string, response: Response, text: string, hasToken: boolean): Verdict {
  const { status, headers } = response;
  const json = tryJson(text);
  const answer = isRecord(json) ? json : {};
  if (status === 200 && STATUSES.includes(answer.status)) return { kind: "solved", answer };
  const { code, message, ...details } = isRecord(answer.error) ? answer.error : ({} as Record<string, unknown>);
  const retryAfter = millisecondsOf(headers.get("retry-after"));
  const platform = status >= 400 && message === undefined ? faultOfPage(response, text) : undefined;
  if (platform) return verdictOf(service, platform, retryAfter);

  const fault = `answered ${status}${typeof message === "string" ? ` (${quote(message)})` : ""}`;
  if (status === 429) return { kind: "unavailable", fault, cure: RATE_CURE, retryAfter };
  if (status >= 500) return { kind: "unavailable", fault, retryAfter };
  if (status === 401 || status === 403) {
    const cure = hasToken ? "Check the token." : "Give the Worker's token.";
    return misdirected("remote.token", `${service} refused access (${status}). ${cure}`);
  }
  if (status < 400 || status === 404 || status === 405) {
    // A browser shows a redirect as status 0.
    const what = status === 0 || (status >= 300 && status < 400) ? "a redirect" : `${status} and no solution`;
    const cure = "Give the address of the gridbalance Worker itself, with its basePath if it has one";
    const outdated = code === "not-found" ? ", and check that it runs this release" : "";
    return misdirected("remote.url", `${service} answered with ${what}. ${cure}${outdated}.`);
  }
  if (INPUT_CODES.includes(code) && typeof message === "string") {
    return { kind: "refused", error: new GridbalanceError(code as ErrorCode, message, detailsOf(details)) };
  }
  const error = new GridbalanceError(status === 413 ? "too-large" : "remote", `${service} ${fault}.`);
  return { kind: "refused", error };
}

export function judgeException(service: string, cause: unknown): Verdict {
  const detail = messageOf(cause instanceof Error ? (cause.cause ?? cause) : cause) || messageOf(cause);
  const platform = faultOfException(detail);
  if (platform) return verdictOf(service, platform, 0);
  return { kind: "unavailable", fault: `could not be reached (${detail.trim()})`, cause };
}

export function misdirected(path: string, message: string): Verdict {
  return { kind: "fatal", error: invalidOption(path, message) };
}

function verdictOf(service: string, { fault, cure, reach }: PlatformFault, retryAfter: number): Verdict {
  if (reach === "moment") return { kind: "unavailable", fault, cure, retryAfter };
  const error = new GridbalanceError("remote", `${service} ${fault}. ${cure}`);
  return { kind: reach === "batch" ? "fatal" : "refused", error };
}

/** Retry-After is a number of seconds or a date. */
function millisecondsOf(retryAfter: string | null): number {
  if (retryAfter === null) return 0;
  return /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now() || 0;
}
