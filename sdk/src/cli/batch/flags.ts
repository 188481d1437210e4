import type { BatchOptions, RemoteOptions } from "gridbalance";
import { UsageError } from "../exit.ts";
import { type FlagGroup, flagName, OUTPUT, optionsOf, parseDuration, parseNumber, type Values } from "../flags.ts";

export type Spreading = Pick<BatchOptions, "workers" | "remote">;

export const SPREADING: FlagGroup = {
  title: "Where to solve",
  flags: {
    workers: { value: "N", parse: parseNumber, help: "worker threads; 0 uses none (default: one a core, up to 8)" },
    remote: {
      value: "URL",
      help: "solve on this Cloudflare Worker, which runs gridbalance/cloudflare; its token is read from GRIDBALANCE_TOKEN",
    },
    concurrency: { value: "N", parse: parseNumber, help: "with --remote: the most requests at once (default 6)" },
    timeout: { value: "MS", parse: parseDuration, help: "with --remote: the time for one request (default 60s)" },
    retries: {
      value: "N",
      parse: parseNumber,
      help: "with --remote: how often a failed request is sent again (default 3)",
    },
  },
};

export const BATCH_OUTPUT: FlagGroup = {
  title: OUTPUT.title,
  flags: {
    ...OUTPUT.flags,
    json: { help: "print the SDK's results as a JSON list" },
    all: { help: "leave nothing out: every row of the table, and in JSON every flow" },
  },
};

export function spreadingOf(values: Values): Spreading {
  type Given = Omit<RemoteOptions, "url"> & { workers?: number; remote?: string };
  const { workers, remote: url, ...requests } = optionsOf<Given>(SPREADING, values);
  if (url === undefined) {
    const [stray] = Object.keys(requests);
    if (stray) throw new UsageError(`${flagName(stray)} needs --remote.`);
    return { workers };
  }
  if (workers !== undefined) throw new UsageError("Choose one of --workers and --remote.");
  // Not a flag, as other users of the machine can read a command line.
  return { remote: { url, token: process.env.GRIDBALANCE_TOKEN || undefined, ...requests } };
}

export const BY_PLAN: FlagGroup = {
  title: "On a real grid",
  flags: { plan: { help: "restore supply after each outage under an AC power flow; see outages --plan --help" } },
};
