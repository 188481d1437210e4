import { screenOf } from "./screen.ts";

const FIRST_SHOWN_MS = 400;
const REDRAW_MS = 100;

export function showsProgress(quiet: unknown): boolean {
  return !quiet && process.stderr.isTTY === true && process.env.TERM !== "dumb";
}

/** A line on standard error that is redrawn while work goes on. It leaves no trace, and quick work never shows it. */
export class ProgressLine {
  readonly #describe: (seconds: number) => string;
  readonly #started = performance.now();
  readonly #timer = setInterval(() => this.draw(), REDRAW_MS).unref();
  readonly #windUp: (() => void) | undefined;
  #drawnAt: number | undefined;

  /** With `windUp`, the first Ctrl-C calls that, and the command may still print its result. */
  constructor(describe: (seconds: number) => string, windUp?: () => void) {
    this.#describe = describe;
    this.#windUp = windUp;
    process.once("SIGINT", this.#interrupt);
  }

  draw(): void {
    const now = performance.now();
    if (now - this.#started < FIRST_SHOWN_MS || now - (this.#drawnAt ?? 0) < REDRAW_MS / 2) return;
    this.#drawnAt = now;
    // A line that wraps could not be erased.
    process.stderr.write(`\r${this.#text().slice(0, screenOf(process.stderr).width - 1)}\x1b[K`);
  }

  erase(): void {
    if (this.#drawnAt !== undefined) process.stderr.write("\r\x1b[K");
    this.#drawnAt = undefined;
  }

  stop(): void {
    clearInterval(this.#timer);
    process.off("SIGINT", this.#interrupt);
    this.erase();
  }

  #text(): string {
    return this.#describe((performance.now() - this.#started) / 1000);
  }

  /** Dies of the signal itself, as a shell loop goes on after a mere exit status. */
  readonly #interrupt = (): void => {
    this.stop();
    process.stderr.write(`Interrupted. ${this.#windUp ? "Keeping the best answer so far." : this.#text()}\n`);
    const die = (): boolean => process.kill(process.pid, "SIGINT");
    if (this.#windUp) {
      process.once("beforeExit", die);
      this.#windUp();
    } else die();
  };
}
