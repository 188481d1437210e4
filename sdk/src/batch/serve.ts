// The messages between a batch and its worker, and the worker's side of them.
import { LocalRunner, type Pause } from "../core/local-runner.ts";
import type { Progress } from "../core/types.ts";
import { serve as serveCalls, type ToWorker } from "../core/worker-protocol.ts";
import { type Chunk, type ChunkAnswer, solveChunk } from "./chunk.ts";
import type { Base } from "./study.ts";

export type ToBatchWorker = { base: Base | undefined; module: WebAssembly.Module } | { chunk: Chunk };

/** Chunks are answered in order, and progress is that of the first that is unanswered. */
export type FromBatchWorker = ChunkAnswer | { position: number; progress: Progress };

/** Returns the message handler of a worker, which serves either a solver or a batch. */
export function serve(pause: Pause, post: (message: unknown) => void): (message: ToWorker | ToBatchWorker) => void {
  const handleCall = serveCalls(pause, post);
  const tell: (message: FromBatchWorker) => void = post;
  let runner: LocalRunner;
  let base: Base | undefined;
  let previous = Promise.resolve();

  async function answer(chunk: Chunk): Promise<void> {
    tell(await solveChunk(runner, base, chunk, (position, progress) => tell({ position, progress })));
  }

  return (message) => {
    if ("chunk" in message) previous = previous.then(() => answer(message.chunk));
    else if ("base" in message) {
      base = message.base;
      runner = new LocalRunner(message.module, pause);
    } else void handleCall(message);
  };
}
