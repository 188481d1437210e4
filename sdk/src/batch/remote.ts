// Spreads a batch over Cloudflare Workers, one request for each scenario.
import type { Encoded } from "../core/encode.ts";
import { GridbalanceError } from "../core/error.ts";
import type { SolveOptions } from "../core/types.ts";
import { BodyWriter } from "./body.ts";
import { NO_CHANGE } from "./patch.ts";
import { Client } from "./request.ts";
import { type Engine, failure, type Job, lookAhead } from "./stream.ts";
import type { RemoteOptions } from "./types.ts";

/** As many connections as a Cloudflare Worker may itself have waiting. */
const DEFAULT_CONCURRENCY = 6;
/** After this many scenarios in a row have run out of retries, the fault may be the service's and not theirs. */
const FAILURES_BEFORE_CHECK = 10;

export class Remote implements Engine {
  readonly #client: Client;
  readonly #bodies: BodyWriter;
  readonly #options: SolveOptions;
  readonly #batch: AbortController;
  readonly #concurrency: number;
  readonly #window: number;
  readonly #queue: Job[] = [];
  #running = 0;
  #failuresInARow = 0;

  constructor(remote: RemoteOptions, network: Encoded, options: SolveOptions, batch: AbortController) {
    this.#client = new Client(remote, batch.signal);
    this.#bodies = new BodyWriter(network);
    this.#options = options;
    this.#batch = batch;
    this.#concurrency = remote.concurrency ?? DEFAULT_CONCURRENCY;
    this.#window = this.#concurrency * Math.min(lookAhead(network), 16);
  }

  start(): Promise<void> {
    return this.#check((fault, cause) => {
      const message = `${fault} Check the address, that the Worker is running and, in a page, its option cors.`;
      return new GridbalanceError("invalid-option", message, { path: "remote.url", cause });
    });
  }

  window(): number {
    return this.#window;
  }

  submit(job: Job): void {
    this.#queue.push(job);
    if (this.#running < this.#concurrency) this.#drain().catch((error: unknown) => this.#batch.abort(error));
  }

  /** One step of work on the base network tries the address, the token, the options and the network. */
  async #check(unavailable: (fault: string, cause: unknown) => Error): Promise<void> {
    const verdict = await this.#client.solve(this.#bodies.write(NO_CHANGE, { ...this.#options, workLimit: 1 }));
    if (verdict.kind === "unavailable") throw unavailable(this.#client.describe(verdict), verdict.cause);
    if (verdict.kind !== "solved") throw verdict.error;
  }

  async #drain(): Promise<void> {
    this.#running++;
    for (let job = this.#queue.shift(); job; job = this.#queue.shift()) await this.#solve(job);
    this.#running--;
  }

  async #solve({ patch, finish }: Job): Promise<void> {
    const verdict = await this.#client.solve(this.#bodies.write(patch, this.#options));
    if (verdict.kind === "misdirected") throw verdict.error;
    if (verdict.kind !== "unavailable") {
      this.#failuresInARow = 0;
      return finish(verdict.kind === "solved" ? () => verdict.solution : failure(verdict.error));
    }
    if (++this.#failuresInARow % FAILURES_BEFORE_CHECK === 0) {
      await this.#check(
        (fault, cause) =>
          new GridbalanceError("remote", `${fault} It seems to be down, so the batch ends here.`, { cause }),
      );
    }
    const message = `${this.#client.describe(verdict)} Try this scenario again, or allow more time or retries.`;
    finish(failure(new GridbalanceError("remote", message, { cause: verdict.cause })));
  }
}
