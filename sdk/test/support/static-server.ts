import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Serves a folder on loopback. Paths in `missing` answer 404. */
export async function serveFolder(folder, headers = {}) {
  const missing = new Set();
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
    const body = missing.has(path) ? undefined : await readFile(join(folder, path)).catch(() => undefined);
    if (body) response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", ...headers }).end(body);
    else response.writeHead(path === "/favicon.ico" ? 204 : 404, { "cache-control": "no-store" }).end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, missing, close };
}
