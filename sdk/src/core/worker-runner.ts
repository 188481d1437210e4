import { GridbalanceError } from "./error.ts";
import { disposedError } from "./local-runner.ts";
import type { Call, Controls, Reply, Runner } from "./wire.ts";
import type { FromWorker, ToWorker } from "./worker-protocol.ts";

/** A host's kind of worker. */
export interface WorkerPort {
  post(message: ToWorker): void;
  /** An idle worker must not keep the process alive. */
  setBusy?(busy: boolean): void;
  terminate(): void;
}

export type Spawn = (onMessage: (message: FromWorker) => void, onFailure: (error: Error) => void) => WorkerPort;

interface Pending extends Pick<Controls, "onProgress"> {
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

/** Runs calls in a worker, and replaces the worker if it fails. */
export class WorkerRunner implements Runner {
  readonly #module: WebAssembly.Module;
  readonly #spawn: Spawn;
  readonly #pending = new Map<number, Pending>();
  #port: WorkerPort | undefined;
  #started: Promise<unknown> | undefined;
  #disposed = false;
  #lastId = 0;
  #memoryBytes = 0;

  constructor(module: WebAssembly.Module, spawn: Spawn) {
    this.#module = module;
    this.#spawn = spawn;
  }

  async ready(): Promise<void> {
    this.#open();
    await this.#started;
  }

  async run(call: Call, controls: Controls): Promise<Reply> {
    controls.signal?.throwIfAborted();
    return this.#ask(
      this.#open(),
      { id: ++this.#lastId, call, stopped: controls.stopSignal?.aborted ?? false },
      controls,
    );
  }

  #open(): WorkerPort {
    if (this.#disposed) throw disposedError();
    if (this.#port) return this.#port;
    const fail = (error: unknown): void => {
      if (this.#port === port) this.#close(error);
    };
    const port = this.#spawn((message) => this.#receive(message), fail);
    this.#port = port;
    this.#started = this.#ask(port, { id: ++this.#lastId, module: this.#module }, {});
    this.#started.catch(fail);
    return port;
  }

  #ask(port: WorkerPort, message: ToWorker, { signal, stopSignal, onProgress }: Controls): Promise<Reply> {
    const { id } = message;
    const abort = (): void => this.#cancel(id, signal?.reason);
    const stop = (): void => port.post({ id, end: "stop" });
    return new Promise<Reply>((resolve, reject) => {
      this.#pending.set(id, { resolve, reject, onProgress });
      signal?.addEventListener("abort", abort);
      stopSignal?.addEventListener("abort", stop);
      port.setBusy?.(true);
      port.post(message);
    }).finally(() => {
      signal?.removeEventListener("abort", abort);
      stopSignal?.removeEventListener("abort", stop);
      this.#pending.delete(id);
      this.#port?.setBusy?.(this.#pending.size > 0);
    });
  }

  /** The caller hears at once; the worker stops at the end of its turn. */
  #cancel(id: number, reason: unknown): void {
    this.#pending.get(id)?.reject(reason);
    this.#pending.delete(id);
    this.#port?.post({ id, end: "cancel" });
  }

  #receive({ id, memoryBytes, progress, reply, error }: FromWorker): void {
    if (this.#port) this.#memoryBytes = memoryBytes;
    const pending = this.#pending.get(id);
    if (error) pending?.reject(new GridbalanceError(error.code, error.message));
    else if (!progress) pending?.resolve(reply as Reply);
    else {
      try {
        pending?.onProgress?.(progress);
      } catch (thrown) {
        this.#cancel(id, thrown);
      }
    }
  }

  #close(reason: unknown): void {
    this.#port?.terminate();
    this.#port = undefined;
    this.#memoryBytes = 0;
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
  }

  memoryBytes(): number {
    return this.#memoryBytes;
  }

  dispose(): void {
    this.#disposed = true;
    this.#close(disposedError());
  }
}
