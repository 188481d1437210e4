// Solves a few scenarios in a row, on whichever thread this is.
import { type ErrorCode, GridbalanceError } from "../core/error.ts";
import type { Progress } from "../core/types.ts";
import type { Header, Reply, Runner } from "../core/wire.ts";
import { messageOf } from "../core/wording.ts";
import { columnsOf } from "./network/columns.ts";
import type { Base, Patch } from "./study.ts";

/** After this many milliseconds the rest of a chunk is handed back, so that slow scenarios spread over the workers. */
const CHUNK_TIME = 40;

export interface Chunk {
  header: Header;
  patches: Patch[];
}

/** The module's reply, or why it crashed. */
export type ChunkReply = Reply | { error: { code: ErrorCode; message: string } };

export interface ChunkAnswer {
  /** To the first scenarios, and to one at least. */
  replies: ChunkReply[];
  overran: boolean;
}

export type ChunkProgress = (position: number, progress: Progress) => void;

export async function solveChunk(
  runner: Runner,
  base: Base | undefined,
  { header, patches }: Chunk,
  onProgress: ChunkProgress,
  signal?: AbortSignal,
): Promise<ChunkAnswer> {
  const replies: ChunkReply[] = [];
  const controls = { signal, onProgress: (progress: Progress): void => onProgress(replies.length, progress) };
  const deadline = performance.now() + CHUNK_TIME;
  for (const patch of patches) {
    try {
      replies.push(await runner.run({ header, columns: columnsOf(base, patch) }, controls));
    } catch (error) {
      signal?.throwIfAborted();
      const code = error instanceof GridbalanceError ? error.code : "internal";
      replies.push({ error: { code, message: messageOf(error) } });
    }
    if (performance.now() > deadline) return { replies, overran: true };
  }
  return { replies, overran: false };
}
