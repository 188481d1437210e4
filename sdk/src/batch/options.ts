import { GridbalanceError, invalidOption } from "../core/error.ts";
import type { Host } from "../core/host.ts";
import { WASM_RULE } from "../core/module.ts";
import { checkOptions, number, type Rule, type Rules } from "../core/options.ts";
import { isRecord } from "../core/wording.ts";
import type { BatchControls, RemoteOptions } from "./types.ts";

/** A timer that is set for longer fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

function wholeNumber(least: number, most: number): Rule {
  return number(`a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

const BATCH_RULES: Record<string, Rule> = {
  stopSignal: {
    expected: "left out of a batch. End it with signal or by leaving the loop: the results so far are yours",
    accepts: () => false,
    secret: true,
  },
  wasm: WASM_RULE,
  workers: wholeNumber(0, 256),
  remote: {
    expected: "an object such as { url, token }",
    accepts: (value) => isRecord(value) && !(value instanceof URL),
    secret: true,
  },
};

const URL_RULE: Rule = {
  expected: 'the address of the Worker, such as "https://gridbalance.example.com", with no user name or password',
  accepts: (value) => typeof value === "string" || value instanceof URL,
  secret: true,
};

const REMOTE_RULES: Rules<RemoteOptions> = {
  url: URL_RULE,
  binding: {
    expected: "a service binding, such as env.SOLVER",
    accepts: (value) => isRecord(value) && typeof value.fetch === "function",
  },
  token: {
    expected: "the Worker's token: printable ASCII text with no spaces or line ends",
    accepts: (value) => typeof value === "string" && /^[!-~]+$/.test(value),
    secret: true,
  },
  concurrency: wholeNumber(1, 256),
  timeout: number(`a number of milliseconds, above 0 and at most ${LONGEST_TIMER}`, (n) => n > 0 && n <= LONGEST_TIMER),
  retries: wholeNumber(0, 100),
};

/** Parts the options of the batch from those of each call, which have the `rules`. */
export function checkBatchOptions<Options>(
  host: Host,
  given: unknown,
  rules: Rules<Options>,
  name: string,
  hasOwner: boolean,
): { controls: BatchControls; options: Options } {
  const checked = checkOptions(given, { ...rules, ...BATCH_RULES } as Rules<BatchControls>, name);
  const { signal, onProgress, wasm, workers, remote, ...options } = checked;
  if (remote) {
    const local = (["workers", "wasm"] as const).find((key) => key in checked);
    if (local)
      throw invalidOption(local, `The option ${local} is for solving on this machine. Leave it or remote out.`);
  }
  if (workers && !host.spawn) {
    throw invalidOption("workers", "This host has no worker threads. Leave the option workers out, or use remote.");
  }
  if (hasOwner && wasm !== undefined)
    throw invalidOption("wasm", "A solver has its module. Give wasm to createSolver.");
  const controls = { signal, onProgress, wasm, workers, remote: remote && checkRemote(remote) };
  return { controls, options: options as Options };
}

function checkRemote(given: unknown): RemoteOptions {
  let remote: RemoteOptions;
  try {
    remote = checkOptions<RemoteOptions>(given, REMOTE_RULES, "remote");
  } catch (error) {
    if (!(error instanceof GridbalanceError)) throw error;
    const message = error.message.replace(/^The option /, "$&remote.");
    throw invalidOption(`remote.${error.path}`, message, { value: error.value });
  }
  if (remote.binding) remote.url ??= "/";
  if (remote.url === undefined)
    throw invalidOption("remote.url", `The option remote needs a url: ${URL_RULE.expected}.`);
  if (!endpointOf(remote, "/"))
    throw invalidOption("remote.url", `The option remote.url must be ${URL_RULE.expected}.`);
  return remote;
}

/** The address of a route. In a page, a path is taken from the page's origin. A binding ignores the host. */
export function endpointOf({ url: address, binding }: RemoteOptions, route: string): URL | undefined {
  const home = binding ? "https://binding.invalid" : globalThis.location?.href;
  let url: URL;
  try {
    url = new URL(address, String(address).startsWith("/") ? home : undefined);
  } catch {
    return undefined;
  }
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  url.pathname = url.pathname.replace(new RegExp(`(/solve|${route})?/?$`), route);
  return url;
}
