import { evaluate, solve } from "gridbalance";
import { GridbalanceError } from "../core/error.ts";
import networkSchema from "../core/network.schema.json";
import { type CappedOptions, checkOptions, number, type Rules, SOLVE_RULES, WORK_CEILING } from "../core/options.ts";
import type { Arc, EvaluateOptions, Evaluation, Network, Solution, SolveOptions } from "../core/types.ts";
import { isRecord, mustBe, quote } from "../core/wording.ts";
import { checkToken, corsHeaders, isOrigin } from "./access.ts";
import { discardBody, readJson } from "./body.ts";
import { badRequest, HttpError, tooLarge } from "./http-error.ts";
import openApi from "./openapi.json";

/** A request can lower `workLimit` and `memoryLimit`, and can raise no limit. */
export interface Limits {
  maxBodyBytes: number;
  /** A network may have twice as many edges. */
  maxNodes: number;
  /** A ceiling on the steps. A search that reaches it answers with its best so far. */
  workLimit: number;
  /** Megabytes for the search's tables. */
  memoryLimit: number;
}

export interface HandlerOptions extends Partial<Limits> {
  /** If set, `/solve` and `/evaluate` need the header `Authorization: Bearer TOKEN`. */
  token?: string | undefined;
  /** The origins whose pages may call, such as `"https://example.com"`, or `"*"` for all. Default none. */
  cors?: string | readonly string[] | undefined;
  /** Put before every route, such as `"/api"`. */
  basePath?: string | undefined;
}

/** These fit in a Worker's 128 MB, and in the paid plan's default CPU time. */
export const DEFAULT_LIMITS: Readonly<Limits> = Object.freeze({
  maxBodyBytes: 4 * 2 ** 20,
  maxNodes: 20_000,
  workLimit: 100_000_000,
  memoryLimit: 16,
});

const count = number("a whole number above 0", (n) => Number.isSafeInteger(n) && n > 0);
const RULES: Rules<HandlerOptions> = {
  maxBodyBytes: count,
  maxNodes: count,
  workLimit: count,
  memoryLimit: count,
  token: {
    expected: "printable ASCII text with no spaces",
    accepts: (value) => typeof value === "string" && /^[!-~]+$/.test(value),
    secret: true,
  },
  cors: {
    expected: '"*", or origins such as "https://example.com" in lower case and with no slash at the end',
    accepts: (value) => [value].flat().every(isOrigin),
  },
  basePath: {
    expected: 'a path such as "/api", with no slash at the end',
    accepts: (value) => typeof value === "string" && /^(\/[^/?#]+)*$/.test(value),
  },
};

const DOCUMENTS = new Map<string, unknown>([
  ["/openapi.json", openApi],
  ["/network.schema.json", networkSchema],
]);
const CALLS = new Map<string, (body: unknown, limits: Limits) => Promise<unknown>>([
  ["/solve", solveBody],
  ["/evaluate", evaluateBody],
]);
/** A refused body is still read to its end if it is at most this many times the limit. */
const PATIENCE = 16;

/** Returns a `fetch` handler for `POST /solve` and `POST /evaluate`. All handlers share one instance of the module. */
export function createHandler(options?: HandlerOptions): (request: Request) => Promise<Response> {
  const { token, cors = [], basePath = "", ...chosen } = checkOptions<HandlerOptions>(options, RULES, "createHandler");
  const limits = { ...DEFAULT_LIMITS, ...chosen };
  const origins = [cors].flat();

  async function answer(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url);
    const route = pathname.startsWith(basePath) ? pathname.slice(basePath.length) : "";
    const call = CALLS.get(route);
    if (!call && !DOCUMENTS.has(route)) {
      const message = `There is nothing at ${quote(pathname)}. Use POST ${basePath}/solve, POST ${basePath}/evaluate or GET ${basePath}/openapi.json.`;
      throw new HttpError(404, "not-found", message);
    }
    const methods = call ? ["POST"] : ["GET", "HEAD"];
    const headers = { allow: [...methods, "OPTIONS"].join(", ") };
    if (request.method === "OPTIONS") return new Response(null, { status: 204, headers });
    if (!methods.includes(request.method)) {
      throw new HttpError(405, "method-not-allowed", `${pathname} takes ${methods[0]}, not ${request.method}.`, {
        headers,
      });
    }
    if (!call) return Response.json(DOCUMENTS.get(route));
    checkToken(request, token);
    return Response.json(await call(await readJson(request, limits.maxBodyBytes), limits));
  }

  return async (request) => {
    const response = await answer(request).catch(errorResponse);
    await discardBody(request, PATIENCE * limits.maxBodyBytes);
    const headers = { ...corsHeaders(request, origins), "x-content-type-options": "nosniff" };
    for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
    return response;
  };
}

function solveBody(body: unknown, limits: Limits): Promise<Solution> {
  const { network, options } = openBody(body, ["network", "options"], limits);
  const asked = checkOptions<SolveOptions>(options, SOLVE_RULES, "solve");
  const memoryLimit = Math.min(asked.memoryLimit ?? Infinity, limits.memoryLimit);
  const capped: CappedOptions = { ...asked, memoryLimit, [WORK_CEILING]: limits.workLimit };
  return solve(network as Network, capped);
}

function evaluateBody(body: unknown, limits: Limits): Promise<Evaluation> {
  const { network, orientation, options } = openBody(body, ["network", "orientation", "options"], limits);
  return evaluate(network as Network, orientation as Arc[], options as EvaluateOptions);
}

function openBody(body: unknown, keys: string[], { maxNodes }: Limits): Record<string, unknown> {
  const shape = `{ ${keys.join(", ")} }`;
  if (!isRecord(body)) throw badRequest(mustBe("The body", shape, body));
  const stray = Object.keys(body).find((key) => !keys.includes(key));
  if (stray !== undefined) throw badRequest(`The body has the key ${quote(stray)}, but must be ${shape}.`, stray);
  for (const [key, most] of Object.entries({ nodes: maxNodes, edges: 2 * maxNodes })) {
    const list = isRecord(body.network) && body.network[key];
    if (Array.isArray(list) && list.length > most) throw tooLarge(key, most, key);
  }
  return body;
}

function errorResponse(error: unknown): Response {
  if (error instanceof HttpError) {
    const { code, message, path, status, headers } = error;
    return Response.json({ error: { code, message, path } }, { status, headers });
  }
  if (error instanceof GridbalanceError && error.code !== "internal" && error.code !== "wasm-load") {
    const { code, message, path, nodes } = error;
    return Response.json({ error: { code, message, path, nodes } }, { status: code === "too-large" ? 413 : 400 });
  }
  console.error(error);
  const message = "The solver failed on this request. The cause is in the Worker's log.";
  return Response.json({ error: { code: "internal", message } }, { status: 500 });
}
