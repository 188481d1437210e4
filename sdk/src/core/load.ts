import { GridbalanceError } from "./error.ts";
import { messageOf, quote } from "./wording.ts";

const CURE =
  "Serve the package's dist/gridbalance.wasm at that address, or say where it is with createSolver({ wasm: url }).";

export function loadError(where: string | URL, fault: string, cause?: unknown, cure = CURE): GridbalanceError {
  return new GridbalanceError("wasm-load", `Could not load the solver from ${where}: ${fault}. ${cure}`, { cause });
}

export async function fetchModule(url: URL): Promise<WebAssembly.Module> {
  let response: Response;
  let bytes: ArrayBuffer;
  try {
    response = await fetch(url);
    // Compiling as it arrives lets the browser cache the machine code. Whatever stops it is explained below.
    if (response.ok && response.headers.get("content-type") === "application/wasm") {
      const module = await WebAssembly.compileStreaming(response.clone()).catch(() => undefined);
      if (module) return checkModule(module, url);
    }
    bytes = await response.arrayBuffer();
  } catch (cause) {
    if (cause instanceof GridbalanceError) throw cause;
    const fault = `the request failed (${messageOf(cause)})`;
    throw loadError(url, fault, cause, `Check the connection, CORS and the content policy's connect-src. ${CURE}`);
  }
  if (!response.ok) throw loadError(url, `the server answered ${response.status}`);
  return compileModule(new Uint8Array(bytes), url);
}

export async function compileModule(bytes: Uint8Array, where: string | URL): Promise<WebAssembly.Module> {
  const start = new TextDecoder().decode(bytes.subarray(0, 24));
  if (!start.startsWith("\0asm")) {
    const found = /^\s*</.test(start)
      ? "a web page"
      : start === ""
        ? "empty"
        : `a file that starts with ${quote(start)}`;
    throw loadError(where, `it is ${found}, not WebAssembly`);
  }
  const module = await WebAssembly.compile(bytes as BufferSource).catch((cause: unknown) => {
    const forbidden = /content security|CSP|unsafe-eval|embedder/i.test(messageOf(cause));
    if (!forbidden) throw loadError(where, `the file is damaged or cut short (${messageOf(cause)})`, cause);
    const cure = "Add 'wasm-unsafe-eval' to the script-src of the Content-Security-Policy.";
    throw loadError(where, "compiling WebAssembly is forbidden here", cause, cure);
  });
  return checkModule(module, where);
}

export function checkModule(module: WebAssembly.Module, where: string | URL): WebAssembly.Module {
  if (WebAssembly.Module.exports(module).some(({ name }) => name === "gridbalance_step")) return module;
  throw loadError(
    where,
    "it is another program's WebAssembly module",
    undefined,
    "Use the package's dist/gridbalance.wasm.",
  );
}
