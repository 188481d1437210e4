// Turns the option wasm into a compiled module.
import type { Host } from "./host.ts";
import { checkModule, compileModule } from "./load.ts";
import type { Rule } from "./options.ts";
import type { SolverOptions } from "./types.ts";

export const WASM_RULE: Rule = {
  expected: "a URL, bytes or a WebAssembly.Module",
  accepts: (value) =>
    typeof value === "string" ||
    ArrayBuffer.isView(value) ||
    [URL, ArrayBuffer, WebAssembly.Module].some((type) => value instanceof type),
};

/** The package's own module, compiled once for all solvers. */
let ownModule: Promise<WebAssembly.Module> | undefined;

export async function moduleOf(host: Host, wasm: SolverOptions["wasm"]): Promise<WebAssembly.Module> {
  if (wasm === undefined) {
    // A promise that a request shares with others would never settle if that request were ended.
    if (host.preloaded) return host.preloaded;
    ownModule ??= host.load().catch((error: unknown) => {
      ownModule = undefined;
      throw error;
    });
    return ownModule;
  }
  if (typeof wasm === "string" || wasm instanceof URL) return host.load(wasm);
  const where = "the option wasm";
  if (wasm instanceof ArrayBuffer) return compileModule(new Uint8Array(wasm), where);
  if (ArrayBuffer.isView(wasm))
    return compileModule(new Uint8Array(wasm.buffer, wasm.byteOffset, wasm.byteLength), where);
  return checkModule(wasm, where);
}
