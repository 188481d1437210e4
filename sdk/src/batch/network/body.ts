// Writes the body of POST /solve from the encoded network, so that labels and the user's own keys stay at home.

import { GridbalanceError } from "../../core/error.ts";
import type { Encoded } from "../../core/network/encode.ts";
import { KIND, OPEN, OUT_OF_SERVICE, ROLE_SHIFT, ROLE_WORDS } from "../../core/network/wire.generated.ts";
import { mustBe } from "../../core/wording.ts";
import type { Patch } from "../study.ts";
import { TYPE_NAMES } from "./scenario.ts";

export class BodyWriter {
  readonly #ids: string[];
  readonly #nodes: string[];
  readonly #edges: string;

  constructor({ ids, values, flags, from, to, capacities }: Encoded) {
    this.#ids = ids.map((id) => JSON.stringify(id));
    this.#nodes = ids.map((_, node) => this.#node(node, values[node], flags[node]));
    const edges = Array.from(capacities, (capacity, i) => {
      const rating = capacity === Infinity ? "" : field("edges", i, "capacity", capacity);
      return `{"from":${this.#ids[from[i]]},"to":${this.#ids[to[i]]}${rating}}`;
    });
    this.#edges = edges.join();
  }

  write(patch: Patch, options: object): string {
    const nodes = this.#nodes.slice();
    for (let at = 0; at < patch.length; at += 3) nodes[patch[at]] = this.#node(patch[at], patch[at + 1], patch[at + 2]);
    // JSON has no Infinity, and an absent limit means the same.
    const settings = JSON.stringify(options, (_, value) => (value === Infinity ? undefined : value));
    return `{"network":{"nodes":[${nodes.join()}],"edges":[${this.#edges}]},"options":${settings}}`;
  }

  #node(node: number, value: number, flags: number): string {
    const type = TYPE_NAMES[flags & KIND];
    const isUnrated = type === "switch" && value === Infinity;
    const amount = isUnrated ? "" : field("nodes", node, type === "sink" ? "demand" : "capacity", value);
    const marks = (flags & OPEN ? ',"open":true' : "") + (flags & OUT_OF_SERVICE ? ',"outOfService":true' : "");
    const role = ROLE_WORDS[(flags >> ROLE_SHIFT) - 1];
    return `{"id":${this.#ids[node]},"type":"${type}"${amount}${marks}${role ? `,"gridRole":"${role}"` : ""}}`;
  }
}

/** JSON would turn NaN into null, which as a rating means no limit. */
function field(list: string, index: number, key: string, value: number): string {
  if (Number.isFinite(value)) return `,"${key}":${value}`;
  const path = `${list}[${index}].${key}`;
  throw new GridbalanceError("invalid-network", mustBe(path, "a finite number", value), { path });
}
