import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** Ways for a request to go wrong. */
export const faults = {
  status:
    (code, headers = {}) =>
    (response) =>
      response.writeHead(code, headers).end("<html>Sorry</html>"),
  reset: (response) => response.destroy(),
  hang: () => undefined,
  stall: (response) => response.writeHead(200).write('{"status":'),
  cut: (response) => response.writeHead(200, { "content-length": 999 }).write('{"status":', () => response.destroy()),
};

/** Passes requests on to a server on loopback, except those for which `faultOf(body, number)` gives a fault. */
export async function startProxy(target, faultOf = () => undefined) {
  const proxy = { requests: [], open: 0, mostOpen: 0 };
  const server = createServer(async (request, response) => {
    proxy.mostOpen = Math.max(proxy.mostOpen, ++proxy.open);
    response.on("close", () => proxy.open--);
    try {
      const body = await text(request);
      const fault = faultOf(body, proxy.requests.length);
      proxy.requests.push({ body, time: performance.now() });
      if (fault) return fault(response);
      const headers = { authorization: request.headers.authorization ?? "" };
      const answer = await fetch(target + request.url, { method: request.method, headers, body });
      const content = await answer.text();
      response.writeHead(answer.status).end(content);
    } catch {
      response.destroy();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}`, close });
}
