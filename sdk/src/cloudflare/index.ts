import { detailsOf, GridbalanceError } from "../core/error.ts";
import gridSchema from "../core/grid/grid.schema.json";
import networkSchema from "../core/network/network.schema.json";
import { checkOptions, number, type Rules } from "../core/options.ts";
import { quote } from "../core/wording.ts";
import { checkToken, corsAnswer, corsHeaders, isOrigin } from "./access.ts";
import { discardBody, readJson } from "./body.ts";
import { CALLS, type Limits } from "./calls.ts";
import { HttpError } from "./http-error.ts";
import openApi from "./openapi.json";

export type { Limits };

export interface HandlerOptions extends Partial<Limits> {
  /** If set, every POST needs the header `Authorization: Bearer TOKEN`. */
  token?: string | undefined;
  /** The origins whose pages may call, such as `"https://example.com"`, or `"*"` for all. Default none. */
  cors?: string | readonly string[] | undefined;
  /** Put before every route, such as `"/api"`. */
  basePath?: string | undefined;
}

/** These fit in a Worker's 128 MB, and in the paid plan's default CPU time. */
export const DEFAULT_LIMITS: Readonly<Required<Limits>> = Object.freeze({
  maxBodyBytes: 4 * 2 ** 20,
  maxNodes: 20_000,
  workLimit: 100_000_000,
  memoryLimit: 16,
  maxSupplies: 100_000,
});

const count = number("a whole number above 0", (n) => Number.isSafeInteger(n) && n > 0);
const RULES: Rules<HandlerOptions> = {
  maxBodyBytes: count,
  maxNodes: count,
  workLimit: count,
  memoryLimit: count,
  maxSupplies: count,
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
  ["/grid.schema.json", gridSchema],
]);
/** A refused body is still read to its end if it is at most this many times the limit. */
const PATIENCE = 16;

/** Returns a `fetch` handler for `POST /solve`, `/evaluate`, `/flow` and `/plan`. All handlers share one instance of the module. */
export function createHandler(options?: HandlerOptions): (request: Request) => Promise<Response> {
  const { token, cors = [], basePath = "", ...chosen } = checkOptions<HandlerOptions>(options, RULES, "createHandler");
  const limits = { ...DEFAULT_LIMITS, ...chosen };
  const origins = [cors].flat();

  async function answer(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url);
    const route = pathname.startsWith(basePath) ? pathname.slice(basePath.length) : "";
    const call = CALLS.get(route);
    if (!call && !DOCUMENTS.has(route) && route !== "/cors") {
      const calls = [...CALLS.keys()].map((each) => `POST ${basePath}${each}`).join(", ");
      const message = `There is nothing at ${quote(pathname)}. Use ${calls} or GET ${basePath}/openapi.json.`;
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
    if (route === "/cors") return corsAnswer(request, origins);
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

function errorResponse(error: unknown): Response {
  if (error instanceof HttpError) {
    const { code, message, path, status, headers } = error;
    return Response.json({ error: { code, message, path } }, { status, headers });
  }
  if (error instanceof GridbalanceError && error.code !== "internal" && error.code !== "wasm-load") {
    const { code, message } = error;
    const status = code === "too-large" ? 413 : 400;
    return Response.json({ error: { code, message, ...detailsOf(error) } }, { status });
  }
  console.error(error);
  const message = "The solver failed on this request. The cause is in the Worker's log.";
  return Response.json({ error: { code: "internal", message } }, { status: 500 });
}
