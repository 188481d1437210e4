// Checks scenarios against their base network and turns them into patches.

import { GridbalanceError } from "../../core/error.ts";
import { type Encoded, encodeNetwork, unknownEnd } from "../../core/network/encode.ts";
import type { ReadonlyNetwork, Scenario } from "../../core/network/types.ts";
import { KIND, OPEN, OUT_OF_SERVICE, SINK, SOURCE, SWITCH } from "../../core/network/wire.generated.ts";
import { isRecord, mustBe, quote } from "../../core/wording.ts";
import { invalid, outlineOf, pathOf, strayKey } from "../checks.ts";
import type { Patch } from "../study.ts";

export const TYPE_NAMES = ["sink", "source", "switch"];
const SCENARIO_KEYS = ["name", "lost", "set"];
const CHANGE_KEYS = ["capacity", "demand"];

export function networkOutages(network: ReadonlyNetwork): Scenario[] {
  const { ids, flags } = encodeNetwork(network);
  const isWorking = (node: number, kind: number): boolean => (flags[node] & (KIND | OPEN | OUT_OF_SERVICE)) === kind;
  return [SOURCE, SWITCH].flatMap((kind) =>
    ids.filter((_, node) => isWorking(node, kind)).map((id) => ({ name: id, lost: [id] })),
  );
}

export class ScenarioReader {
  readonly #base: Encoded;
  /** The nodes that the last scenario set. The steps of a series set the same ones, which saves looking them up. */
  readonly #lastNodes: number[] = [];

  constructor(base: Encoded) {
    this.#base = base;
  }

  read(scenario: unknown): Patch {
    const { lost, set: changes } = outlineOf(scenario, SCENARIO_KEYS);
    const ids = Object.keys(changes);

    const patch = new Float64Array(3 * (ids.length + lost.length));
    for (let i = 0; i < ids.length; i++) {
      const node = this.#base.index.find(ids[i], this.#lastNodes[i] ?? 0);
      if (node < 0) throw this.#unknownId(pathOf(ids[i]), "A key of set", ids[i]);
      this.#lastNodes[i] = node;
      const value = this.#valueOf(changes[ids[i]], node);
      const flags = this.#base.flags[node];
      patch[3 * i] = node;
      patch[3 * i + 1] = value;
      patch[3 * i + 2] = (flags & KIND) === SOURCE && value === 0 ? SINK : flags;
    }
    for (let i = 0; i < lost.length; i++) patch.set(this.#loss(lost[i], `lost[${i}]`), 3 * (ids.length + i));
    return patch;
  }

  #valueOf(change: unknown, node: number): number {
    const id = this.#base.ids[node];
    const kind = this.#base.flags[node] & KIND;
    const field = kind === SINK ? "demand" : "capacity";
    if (!isRecord(change))
      throw invalid(pathOf(id), mustBe(pathOf(id), `an object such as { ${field}: 1 }`, change), id);
    for (const key in change) {
      if (key === field) continue;
      if (!CHANGE_KEYS.includes(key)) throw strayKey(pathOf(id), key, CHANGE_KEYS, id);
      if (change[key] === undefined) continue;
      const path = `${pathOf(id)}.${key}`;
      throw invalid(path, `${path} is given, but ${quote(id)} is a ${TYPE_NAMES[kind]}. Set its ${field}.`, id);
    }
    const value = kind === SINK ? change.demand : change.capacity;
    // Adding 0 turns -0 into 0, as JSON would.
    if (typeof value === "number" && value >= 0 && (value < Infinity || kind === SWITCH)) return value + 0;
    if (Object.keys(change).length === 0) return this.#base.values[node];
    const path = `${pathOf(id)}.${field}`;
    throw invalid(path, mustBe(path, `a ${kind === SWITCH ? "" : "finite "}number, 0 or more`, value), id);
  }

  #loss(id: unknown, path: string): number[] {
    const { index, ids, flags, values } = this.#base;
    const node = index.find(id, 0);
    if (node < 0) throw this.#unknownId(path, path, id);
    if ((flags[node] & KIND) === SOURCE) return [node, 0, SINK];
    if ((flags[node] & KIND) !== SINK) return [node, values[node], flags[node] | OUT_OF_SERVICE];
    const message = `${path} is ${quote(ids[node])}, a sink, but only sources and switches can be lost. Set its demand to 0.`;
    throw invalid(path, message, ids[node]);
  }

  #unknownId(path: string, place: string, id: unknown): GridbalanceError {
    const { message, nodes } = unknownEnd("invalid-network", place, id, this.#base.ids);
    return new GridbalanceError("invalid-network", message, { path, nodes });
  }
}
