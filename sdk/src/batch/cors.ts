// To a page, an answer without CORS headers looks like a broken connection. Cloudflare's own answers have none.
import { RATE_CURE } from "./cloudflare-faults.ts";
import { misdirected, type Verdict } from "./verdict.ts";

/** It doubles, so that the default three retries outlast Cloudflare's shortest rate limit, of 10 s. */
const FIRST_WAIT = 2000;

/** Finds out why a page's request to another origin failed. Its own requests carry no token and no data. */
export class CorsProbe {
  readonly #url: URL;
  readonly #service: string;
  #originIsAllowed = false;

  /** `url` is the route /cors. */
  constructor(url: URL, service: string) {
    this.#url = url;
    this.#service = service;
  }

  noteAnswer(): void {
    this.#originIsAllowed = true;
  }

  /** Gives nothing if the service really cannot be reached. */
  async explain(retry: number, signal: AbortSignal): Promise<Verdict | undefined> {
    if (!this.#originIsAllowed) {
      const allowed = await fetch(this.#url, { redirect: "manual", signal })
        .then(async (answer) => (await answer.json()).allowed)
        .catch(() => undefined);
      if (allowed === true) this.#originIsAllowed = true;
      if (allowed === false) {
        const cure = `Add "${location.origin}" to its handler's option cors.`;
        return misdirected("remote.url", `${this.#service} does not let this page call it. ${cure}`);
      }
    }
    const reached = await fetch(this.#url, { method: "HEAD", mode: "no-cors", signal }).catch(() => undefined);
    if (!reached) return undefined;
    const doubt = this.#originIsAllowed ? "" : " If it never answers, check the address and its option cors.";
    return {
      kind: "unavailable",
      fault: "is up, but gave no answer with the CORS headers that let a page read it",
      cure: `That is how a page sees a rate limit (429), Cloudflare's CPU limit (error 1102) or a challenge: the browser's console shows the status. ${RATE_CURE}${doubt}`,
      retryAfter: FIRST_WAIT * 2 ** retry,
    };
  }
}
