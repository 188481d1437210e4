import type { Host } from "../core/host.ts";
import { checkModule, compileModule } from "../core/load.ts";
import type { Rule } from "../core/options.ts";
import type { BatchOptions } from "./types.ts";

export const WASM_RULE: Rule = {
  expected: "a URL, bytes or a WebAssembly.Module",
  accepts: (value) =>
    typeof value === "string" || value instanceof URL || value instanceof WebAssembly.Module || isBytes(value),
};

function isBytes(value: unknown): value is ArrayBuffer | ArrayBufferView {
  return value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

let ownModule: WebAssembly.Module | undefined;

export async function moduleOf(host: Host, wasm: BatchOptions["wasm"]): Promise<WebAssembly.Module> {
  if (wasm === undefined) {
    ownModule ??= await host.load();
    return ownModule;
  }
  if (typeof wasm === "string" || wasm instanceof URL) return host.load(wasm);
  if (!isBytes(wasm)) return checkModule(wasm, "the option wasm");
  const bytes = "buffer" in wasm ? new Uint8Array(wasm.buffer, wasm.byteOffset, wasm.byteLength) : new Uint8Array(wasm);
  return compileModule(bytes, "the option wasm");
}
