// Sends one call to the Cloudflare handler, with a time-out and retries.
import { type ErrorCode, GridbalanceError } from "../core/error.ts";
import type { Solution } from "../core/types.ts";
import { isRecord, messageOf, quote } from "../core/wording.ts";
import { endpointOf } from "./options.ts";
import type { RemoteOptions } from "./types.ts";

const STATUSES: unknown[] = ["optimal", "within-epsilon", "stopped", "infeasible", "unknown"];
const INPUT_CODES: unknown[] = ["invalid-network", "invalid-option", "too-large"];
const FIRST_WAIT = 250;
const LONGEST_WAIT = 10_000;
const LONGEST_RETRY_AFTER = 60_000;

export type Verdict =
  | { kind: "solved"; solution: Solution }
  /** The service will not solve this input. */
  | { kind: "refused"; error: GridbalanceError }
  /** The address or the token is wrong, so no request can succeed. */
  | { kind: "misdirected"; error: GridbalanceError }
  /** It may work another time. */
  | { kind: "unavailable"; fault: string; retryAfter?: number; cause?: unknown };

export class Client {
  readonly #url: URL;
  readonly #token: string | undefined;
  readonly #timeout: number;
  readonly #retries: number;
  readonly #ended: AbortSignal;
  /** Ends each request and wait that is under way. One listener serves them all, since Node warns of many. */
  readonly #cancels = new Set<() => void>();

  constructor({ url, token, timeout = 60_000, retries = 3 }: RemoteOptions, ended: AbortSignal) {
    this.#url = endpointOf(url) as URL;
    this.#token = token;
    this.#timeout = timeout;
    this.#retries = retries;
    this.#ended = ended;
    ended.addEventListener("abort", () => {
      for (const cancel of this.#cancels) cancel();
    });
  }

  /** Without the query, which may hold a secret. */
  get #place(): string {
    return this.#url.origin + this.#url.pathname;
  }

  /** Rejects only when the batch has ended. */
  async solve(body: string): Promise<Verdict> {
    for (let retry = 0; ; retry++) {
      this.#ended.throwIfAborted();
      const verdict = await this.#attempt(body);
      this.#ended.throwIfAborted();
      if (verdict.kind !== "unavailable" || retry === this.#retries) return verdict;
      // The jitter keeps requests that failed together from coming back together.
      const backOff = Math.min(FIRST_WAIT * 2 ** retry, LONGEST_WAIT) * (1 - Math.random() / 2);
      await this.#wait(Math.max(backOff, Math.min(verdict.retryAfter ?? 0, LONGEST_RETRY_AFTER)));
    }
  }

  describe({ fault }: { fault: string }): string {
    return `The service at ${this.#place} ${fault}${this.#retries > 0 ? `, on the last of ${this.#retries + 1} tries` : ""}.`;
  }

  async #attempt(body: string): Promise<Verdict> {
    const controller = new AbortController();
    const cancel = (): void => controller.abort();
    const timer = setTimeout(cancel, this.#timeout);
    this.#cancels.add(cancel);
    try {
      const response = await fetch(this.#url, {
        method: "POST",
        headers: { "content-type": "application/json", ...(this.#token && { authorization: `Bearer ${this.#token}` }) },
        body,
        // The network and the token go to the given address only.
        redirect: "manual",
        signal: controller.signal,
      });
      return this.#judge(response, parse(await response.text()));
    } catch (cause) {
      if (controller.signal.aborted) return { kind: "unavailable", fault: `gave no answer in ${this.#timeout} ms` };
      const detail = messageOf(cause instanceof Error ? (cause.cause ?? cause) : cause) || messageOf(cause);
      return { kind: "unavailable", fault: `could not be reached (${detail.trim()})`, cause };
    } finally {
      clearTimeout(timer);
      this.#cancels.delete(cancel);
    }
  }

  #judge({ status, headers }: Response, answer: Record<string, unknown>): Verdict {
    if (status === 200 && STATUSES.includes(answer.status)) return { kind: "solved", solution: answer as Solution };
    const { code, message, path, nodes } = isRecord(answer.error) ? answer.error : ({} as Record<string, unknown>);
    const fault = `answered ${status}${typeof message === "string" ? ` (${quote(message)})` : ""}`;
    if (status === 429 || status >= 500) {
      return { kind: "unavailable", fault, retryAfter: millisecondsOf(headers.get("retry-after")) };
    }
    if (status === 401 || status === 403) {
      const cure = this.#token ? "Check the token." : "Give the Worker's token.";
      return this.#misdirected("remote.token", `refused access (${status}). ${cure}`);
    }
    if (status < 400 || status === 404 || status === 405) {
      // A browser shows a redirect as status 0.
      const what = status === 0 || (status >= 300 && status < 400) ? "a redirect" : `${status} and no solution`;
      const cure = "Give the address of the gridbalance Worker itself, with its basePath if it has one.";
      return this.#misdirected("remote.url", `answered with ${what}. ${cure}`);
    }
    if (INPUT_CODES.includes(code) && typeof message === "string") {
      const details = { path: path as string | undefined, nodes: nodes as string[] | undefined };
      return { kind: "refused", error: new GridbalanceError(code as ErrorCode, message, details) };
    }
    const error = new GridbalanceError(
      status === 413 ? "too-large" : "remote",
      `The service at ${this.#place} ${fault}.`,
    );
    return { kind: "refused", error };
  }

  #misdirected(path: string, fault: string): Verdict {
    const error = new GridbalanceError("invalid-option", `The service at ${this.#place} ${fault}`, { path });
    return { kind: "misdirected", error };
  }

  #wait(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#cancels.delete(end);
        resolve();
      };
      const timer = setTimeout(end, milliseconds);
      this.#cancels.add(end);
    });
  }
}

function parse(text: string): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

/** Retry-After is a number of seconds or a date. */
function millisecondsOf(retryAfter: string | null): number {
  if (retryAfter === null) return 0;
  return /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now() || 0;
}
