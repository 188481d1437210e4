import { batch, signal } from "@preact/signals";
import { messageOf } from "../model/words.ts";

export interface Job<Row> {
  total: number;
  rows: AsyncIterable<Row>;
}

const SETTLE_MS = 200;
const REFRESH_MS = 150;

/** Many solves whose rows stream in. Finished rows are kept for as long as their inputs stay the same. */
export class Study<Row> {
  readonly rows = signal<Row[]>([]);
  readonly total = signal(0);
  readonly status = signal<"running" | "done" | "stopped">("stopped");
  readonly error = signal("");
  private inputs: unknown[] = [];
  private controller = new AbortController();
  private readonly plan: (signal: AbortSignal) => Job<Row>;

  constructor(plan: (signal: AbortSignal) => Job<Row>) {
    this.plan = plan;
  }

  update(inputs: unknown[]): void {
    if (this.status.peek() === "done" && inputs.every((input, place) => input === this.inputs[place])) return;
    this.inputs = inputs;
    void this.start();
  }

  readonly stop = (): void => {
    this.controller.abort();
    if (this.status.peek() === "running") this.status.value = "stopped";
  };

  readonly start = async (): Promise<void> => {
    this.controller.abort();
    this.controller = new AbortController();
    const { signal } = this.controller;
    batch(() => {
      this.rows.value = [];
      this.total.value = 0;
      this.error.value = "";
      this.status.value = "running";
    });
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    if (signal.aborted) return;
    const rows: Row[] = [];
    const refresh = (): void => {
      if (!signal.aborted && rows.length > this.rows.peek().length) this.rows.value = [...rows];
    };
    const timer = setInterval(refresh, REFRESH_MS);
    try {
      const job = this.plan(signal);
      this.total.value = job.total;
      for await (const row of job.rows) rows.push(row);
    } catch (error) {
      if (!signal.aborted) this.error.value = messageOf(error);
    }
    clearInterval(timer);
    refresh();
    if (!signal.aborted) this.status.value = "done";
  };
}
