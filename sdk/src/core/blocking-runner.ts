import { Instance } from "./instance.ts";
import { disposedError } from "./local-runner.ts";
import { type Call, type Controls, isOnGrid, type Reply, type Runner } from "./wire.ts";

/** An instance holds one call at a time. */
const ID = 1;

/**
 * Runs each call to its end at once, for a host that may end a call at any point with no `catch` or `finally`, and
 * then go on with the next: Cloudflare does so at its CPU limit. So calls share no promise, and a call takes the
 * instance away until it is done. If it never is, the next call finds none and starts its own.
 */
export class BlockingRunner implements Runner {
  readonly #module: WebAssembly.Module;
  #idle: Instance | undefined;
  #disposed = false;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  async ready(): Promise<void> {
    this.#giveBack(this.#take());
  }

  async run(call: Call, { signal, stopSignal, onProgress }: Controls): Promise<Reply> {
    signal?.throwIfAborted();
    const instance = this.#take();
    let reply = instance.begin(ID, call);
    try {
      while (!reply?.done) {
        if (stopSignal?.aborted) instance.stop(ID);
        reply = instance.step(ID);
        if (isOnGrid(call.header)) instance.tick();
        if (reply?.progress) onProgress?.(reply.progress);
        signal?.throwIfAborted();
        if (this.#disposed) throw disposedError();
      }
      return reply;
    } finally {
      if (!reply?.done) instance.cancel(ID);
      this.#giveBack(instance);
    }
  }

  #take(): Instance {
    if (this.#disposed) throw disposedError();
    const instance = this.#idle ?? Instance.createNow(this.#module);
    this.#idle = undefined;
    return instance;
  }

  #giveBack(instance: Instance): void {
    if (!instance.crashed && !this.#disposed) this.#idle = instance;
  }

  memoryBytes(): number {
    return this.#idle?.memoryBytes ?? 0;
  }

  dispose(): void {
    this.#disposed = true;
    this.#idle = undefined;
  }
}
