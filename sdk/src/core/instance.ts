import { GridbalanceError } from "./error.ts";
import { copyRecord } from "./record.ts";
import { Wasi } from "./wasi.ts";
import type { Reply as Message } from "./wire.generated.ts";
import type { Call, Reply } from "./wire.ts";
import { messageOf } from "./wording.ts";

interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  gridbalance_reserve(size: number): number;
  gridbalance_begin(id: number, columnBytes: number): number;
  gridbalance_step(id: number): number;
  gridbalance_stop(id: number): void;
  gridbalance_cancel(id: number): void;
}

const PAGE = 2 ** 16;
/**
 * Go's collector settles at under 11 MB on small networks, but gets there by rare steps over thousands of calls.
 * Starting above that keeps the memory flat, and pages cost nothing until they are used.
 */
const FIRST_PAGES = (12 * 2 ** 20) / PAGE;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** One running copy of the module. */
export class Instance {
  /** After a trap the module may seem to work, but cannot be trusted. */
  crashed = false;
  readonly #exports: Exports;
  readonly #wasi: Wasi;

  static async create(module: WebAssembly.Module): Promise<Instance> {
    const wasi = new Wasi();
    try {
      return new Instance(await WebAssembly.instantiate(module, wasi.importsFor(module)), wasi);
    } catch (cause) {
      throw startError(cause);
    }
  }

  /** Not for a page's own thread, where a browser may refuse a module of this size. */
  static createNow(module: WebAssembly.Module): Instance {
    const wasi = new Wasi();
    try {
      return new Instance(new WebAssembly.Instance(module, wasi.importsFor(module)), wasi);
    } catch (cause) {
      throw startError(cause);
    }
  }

  private constructor(instance: WebAssembly.Instance, wasi: Wasi) {
    const exports = instance.exports as unknown as Exports;
    this.#exports = exports;
    this.#wasi = wasi;
    wasi.memory = exports.memory;
    exports.memory.grow(Math.max(0, FIRST_PAGES - this.memoryBytes / PAGE));
    exports._initialize();
  }

  get memoryBytes(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  /** Hands a call over. There is a reply only if the module cannot read it. */
  begin(id: number, { header, columns }: Call): Reply | undefined {
    const text = encoder.encode(JSON.stringify(header));
    return this.#guard(() => {
      const address = this.#exports.gridbalance_reserve(columns.length + text.length) >>> 0;
      const memory = new Uint8Array(this.#exports.memory.buffer);
      memory.set(columns, address);
      memory.set(text, address + columns.length);
      return this.#read(this.#exports.gridbalance_begin(id, columns.length));
    });
  }

  /** Runs a call for about a millisecond. There is a reply only if it has news. */
  step(id: number): Reply | undefined {
    return this.#guard(() => this.#read(this.#exports.gridbalance_step(id)));
  }

  /** Counts a step as a millisecond, for a host whose clock stands still while it computes. */
  tick(): void {
    this.#wasi.tick();
  }

  /** Asks a call to end with its best answer, which the next steps give. */
  stop(id: number): void {
    this.#guard(() => this.#exports.gridbalance_stop(id));
  }

  cancel(id: number): void {
    try {
      if (!this.crashed) this.#exports.gridbalance_cancel(id);
    } catch {
      // The caller is owed the reason for the cancellation, not this.
      this.crashed = true;
    }
  }

  #guard<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      this.crashed = true;
      throw crashError(cause, this.#wasi.log);
    }
  }

  /** Copies a reply and its columns out of the module's memory. */
  #read(pointer: number): Reply | undefined {
    if (pointer === 0) return undefined;
    const { buffer } = this.#exports.memory;
    const start = pointer >>> 0;
    const text = decoder.decode(new Uint8Array(buffer, start + 4, new DataView(buffer).getUint32(start, true)));
    const { places, ...reply }: Message = JSON.parse(text);
    return places ? { ...reply, record: copyRecord(buffer, places) } : reply;
  }
}

function startError(cause: unknown): GridbalanceError {
  const message = `The solver's module did not start: ${messageOf(cause)}. Check that there is memory to spare, and that gridbalance.wasm is that of this release.`;
  return new GridbalanceError("wasm-load", message, { cause });
}

function crashError(cause: unknown, log: string): GridbalanceError {
  if (log.includes("out of memory")) {
    const message = "The solver ran out of memory. Lower memoryLimit, raise epsilon or solve a smaller network.";
    return new GridbalanceError("too-large", message, { cause });
  }
  const message = `The solver crashed (${messageOf(cause)}), and starts afresh for the next call. This is a fault in gridbalance: please report it with the network.\n${log}`;
  return new GridbalanceError("internal", message.trim(), { cause });
}
