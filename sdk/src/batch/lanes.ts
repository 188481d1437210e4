// The two places where a chunk can be solved on this machine.
import type { Pause } from "../core/local-runner.ts";
import type { Runner } from "../core/wire.ts";
import type { ToWorker } from "../core/worker-protocol.ts";
import type { Spawn } from "../core/worker-runner.ts";
import { type Chunk, type ChunkAnswer, type ChunkProgress, solveChunk } from "./chunk.ts";
import type { FromBatchWorker, ToBatchWorker } from "./serve.ts";
import type { Base } from "./study.ts";

export interface Lane {
  /** Rejects only if the lane itself has failed or been closed. */
  solve(chunk: Chunk, onProgress: ChunkProgress): Promise<ChunkAnswer>;
  close(): void;
}

export function runnerLane(runner: Runner, base: Base | undefined, pause: Pause | undefined): Lane {
  const controller = new AbortController();
  return {
    async solve(chunk, onProgress) {
      await pause?.();
      return solveChunk(runner, base, chunk, onProgress, controller.signal);
    },
    close: () => controller.abort(),
  };
}

interface Waiting {
  resolve(answer: ChunkAnswer): void;
  reject(reason: unknown): void;
  onProgress: ChunkProgress;
}

export function workerLane(module: WebAssembly.Module, base: Base | undefined, spawn: Spawn): Lane {
  const waiting: Waiting[] = [];
  let failure: Error | undefined;

  function receive(message: FromBatchWorker): void {
    if ("progress" in message) waiting[0]?.onProgress(message.position, message.progress);
    else {
      waiting.shift()?.resolve(message);
      if (waiting.length === 0) port.setBusy?.(false);
    }
  }

  function fail(error: Error): void {
    failure ??= error;
    port.terminate();
    for (const { reject } of waiting.splice(0)) reject(failure);
  }

  // A host's port is typed for a solver's messages, and carries any.
  const port = spawn(receive as (message: unknown) => void, fail);
  const post = (message: ToBatchWorker): void => port.post(message as unknown as ToWorker);
  post({ base, module });
  return {
    solve: (chunk, onProgress) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        if (waiting.push({ resolve, reject, onProgress }) === 1) port.setBusy?.(true);
        post({ chunk });
      }),
    close: () => fail(new Error("The batch has ended.")),
  };
}
