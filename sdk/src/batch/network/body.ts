// Writes the body of POST /solve from the encoded network, so that labels and the user's own keys stay at home.

import { GridbalanceError } from "../../core/error.ts";
import type { Encoded } from "../../core/network/encode.ts";
import { type NodeColumns, patched } from "../../core/network/patch.ts";
import { TYPE_NAMES } from "../../core/network/scenario.ts";
import { KIND, OPEN, OUT_OF_SERVICE, ROLE_SHIFT, ROLE_WORDS, SINK, SOURCE } from "../../core/network/wire.generated.ts";
import { mustBe } from "../../core/wording.ts";
import type { Patch } from "../study.ts";

export class BodyWriter {
  readonly #base: Encoded;
  readonly #backups: Set<string>;
  readonly #ids: string[];
  readonly #nodes: string[];
  readonly #edges: string;

  constructor(base: Encoded, backups: readonly string[] = []) {
    const { ids, from, to, ratings } = base;
    this.#base = base;
    this.#backups = new Set(backups);
    this.#ids = ids.map((id) => JSON.stringify(id));
    this.#nodes = ids.map((_, node) => this.#node(node, base));
    const edges = Array.from(ratings, (capacity, i) => {
      const rating = capacity === Infinity ? "" : field("edges", i, "capacity", capacity);
      return `{"from":${this.#ids[from[i]]},"to":${this.#ids[to[i]]}${rating}}`;
    });
    this.#edges = edges.join();
  }

  write(patch: Patch, options: object): string {
    const nodes = this.#nodes.slice();
    const changed = patched(this.#base, patch);
    for (let at = 0; at < patch.length; at += 3) nodes[patch[at]] = this.#node(patch[at], changed);
    // JSON has no Infinity, and an absent limit means the same.
    const settings = JSON.stringify(options, (_, value) => (value === Infinity ? undefined : value));
    return `{"network":{"nodes":[${nodes.join()}],"edges":[${this.#edges}]},"options":${settings}}`;
  }

  #node(node: number, columns: NodeColumns): string {
    const [capacity, demand] = [columns.capacities[node], columns.demands[node]];
    // A source that is off goes as a sink, which a Worker of any release takes. Only a backup must stay a source.
    const isOff = (columns.flags[node] & KIND) === SOURCE && capacity === 0;
    const flags = isOff && !this.#backups.has(this.#base.ids[node]) ? SINK : columns.flags[node];
    const type = TYPE_NAMES[flags & KIND];
    const hasCapacity = type === "source" || (type === "switch" && capacity !== Infinity);
    const amounts =
      (hasCapacity ? field("nodes", node, "capacity", capacity) : "") +
      (type === "sink" || demand !== 0 ? field("nodes", node, "demand", demand) : "");
    const marks = (flags & OPEN ? ',"open":true' : "") + (flags & OUT_OF_SERVICE ? ',"outOfService":true' : "");
    const role = ROLE_WORDS[(flags >> ROLE_SHIFT) - 1];
    return `{"id":${this.#ids[node]},"type":"${type}"${amounts}${marks}${role ? `,"gridRole":"${role}"` : ""}}`;
  }
}

/** JSON would turn NaN into null, which as a rating means no limit. */
function field(list: string, index: number, key: string, value: number): string {
  if (Number.isFinite(value)) return `,"${key}":${value}`;
  const path = `${list}[${index}].${key}`;
  throw new GridbalanceError("invalid-network", mustBe(path, "a finite number", value), { path });
}
