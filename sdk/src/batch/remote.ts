// Spreads a batch over Cloudflare Workers, one request for each scenario.
import { GridbalanceError, invalidOption } from "../core/error.ts";
import { Client } from "./request.ts";
import { type Engine, failure, type Job } from "./stream.ts";
import { lookAhead, type Study } from "./study.ts";
import type { RemoteOptions } from "./types.ts";
import type { Unavailable } from "./verdict.ts";

/** As many connections as a Cloudflare Worker may itself have waiting. */
const DEFAULT_CONCURRENCY = 6;
/** After this many scenarios in a row have run out of retries, the fault may be the service's and not theirs. */
const FAILURES_BEFORE_CHECK = 10;

export class Remote implements Engine {
  readonly #client: Client;
  readonly #study: Study<unknown>;
  readonly #batch: AbortController;
  readonly #concurrency: number;
  readonly #window: number;
  readonly #queue: Job[] = [];
  #running = 0;
  #failuresInARow = 0;

  constructor(remote: RemoteOptions, study: Study<unknown>, batch: AbortController) {
    this.#client = new Client(remote, study.route, batch.signal);
    this.#study = study;
    this.#batch = batch;
    this.#concurrency = remote.concurrency ?? DEFAULT_CONCURRENCY;
    this.#window = this.#concurrency * Math.min(lookAhead(study), 16);
  }

  start(): Promise<void> {
    return this.#check((fault, { cure, cause }) => {
      if (cure) return new GridbalanceError("remote", `${fault} ${cure}`, { cause });
      const message = `${fault} Check the address, that the Worker is running and, in a page, its option cors.`;
      return invalidOption("remote.url", message, { cause });
    });
  }

  window(): number {
    return this.#window;
  }

  submit(job: Job): void {
    this.#queue.push(job);
    if (this.#running < this.#concurrency) this.#drain().catch((error: unknown) => this.#batch.abort(error));
  }

  /** One step of work on the base tries the address, the token, the options and the base itself. */
  async #check(unavailable: (fault: string, verdict: Unavailable) => Error): Promise<void> {
    const verdict = await this.#client.solve(this.#study.read({}).body({ workLimit: 1 }));
    if (verdict.kind === "unavailable") throw unavailable(this.#client.describe(verdict), verdict);
    if (verdict.kind !== "solved") throw verdict.error;
  }

  async #drain(): Promise<void> {
    this.#running++;
    for (let job = this.#queue.shift(); job; job = this.#queue.shift()) await this.#solve(job);
    this.#running--;
  }

  async #solve({ task, finish }: Job): Promise<void> {
    const verdict = await this.#client.solve(task.body());
    if (verdict.kind === "fatal") throw verdict.error;
    if (verdict.kind !== "unavailable") {
      this.#failuresInARow = 0;
      return finish(verdict.kind === "solved" ? () => this.#study.revive(verdict.answer) : failure(verdict.error));
    }
    if (++this.#failuresInARow % FAILURES_BEFORE_CHECK === 0) {
      await this.#check((fault, { cure, cause }) => {
        const ending = cure ? `The batch ends here. ${cure}` : "It seems to be down, so the batch ends here.";
        return new GridbalanceError("remote", `${fault} ${ending}`, { cause });
      });
    }
    const { cure = "Try this scenario again, or allow more time or retries." } = verdict;
    const message = `${this.#client.describe(verdict)} ${cure}`;
    finish(failure(new GridbalanceError("remote", message, { cause: verdict.cause })));
  }
}
