// Checks scenarios against their base network and turns them into patches.

import { detailsOf, GridbalanceError } from "../error.ts";
import { invalid, outlineOf, pathOf, strayKey } from "../scenario.ts";
import { isRecord, mustBe, quote } from "../wording.ts";
import { type Encoded, encodeNetwork, unknownEnd } from "./encode.ts";
import { applyPatch, FIELD } from "./patch.ts";
import type { EvaluateOptions, ReadonlyNetwork, Scenario } from "./types.ts";
import { KIND, OPEN, OUT_OF_SERVICE, SINK, SOURCE, SWITCH } from "./wire.generated.ts";

export const TYPE_NAMES = ["sink", "source", "switch"];
const SCENARIO_KEYS = ["name", "lost", "set"];
const CHANGE_KEYS = ["capacity", "demand"];

export function networkOutages(network: ReadonlyNetwork): Scenario[] {
  const { ids, flags, capacities } = encodeNetwork(network);
  const sources = ids.filter((_, node) => (flags[node] & KIND) === SOURCE && capacities[node] !== 0);
  const switches = ids.filter((_, node) => (flags[node] & (KIND | OPEN | OUT_OF_SERVICE)) === SWITCH);
  return [...sources, ...switches].map((id) => ({ name: id, lost: [id] }));
}

/** Changes the network by the options `lost` and `set`. */
export function applyOptions(network: Encoded, { lost, set }: EvaluateOptions): void {
  if (!lost && !set) return;
  try {
    applyPatch(network, new ScenarioReader(network).read({ lost, set }));
  } catch (error) {
    if (!(error instanceof GridbalanceError)) throw error;
    throw new GridbalanceError("invalid-option", error.message, detailsOf(error));
  }
}

export class ScenarioReader {
  readonly #base: Encoded;
  /** The nodes that the last scenario set. The steps of a series set the same ones, which saves looking them up. */
  readonly #lastNodes: number[] = [];
  readonly #lastingLosses: number[];

  /** What is `alwaysLost` stays so, whatever capacity a scenario sets. */
  constructor(base: Encoded, alwaysLost: readonly string[] = []) {
    this.#base = base;
    this.#lastingLosses = this.#losses(alwaysLost);
  }

  read(scenario: unknown): Float64Array {
    const { lost, set: changes } = outlineOf(scenario, SCENARIO_KEYS);
    const ids = Object.keys(changes);
    const patch: number[] = [];
    for (let i = 0; i < ids.length; i++) {
      const node = this.#base.index.find(ids[i], this.#lastNodes[i] ?? 0);
      if (node < 0) throw this.#unknownId(pathOf(ids[i]), "A key of set", ids[i]);
      this.#lastNodes[i] = node;
      this.#addChange(patch, changes[ids[i]], node);
    }
    return new Float64Array(patch.concat(this.#losses(lost), this.#lastingLosses));
  }

  #addChange(patch: number[], change: unknown, node: number): void {
    const id = this.#base.ids[node];
    const kind = this.#base.flags[node] & KIND;
    const field = kind === SINK ? "demand" : "capacity";
    if (!isRecord(change))
      throw invalid(pathOf(id), mustBe(pathOf(id), `an object such as { ${field}: 1 }`, change), id);
    for (const key in change) {
      if (key === field) continue;
      if (!CHANGE_KEYS.includes(key)) throw strayKey(pathOf(id), key, CHANGE_KEYS, id);
      if (change[key] === undefined || kind === SOURCE) continue;
      const path = `${pathOf(id)}.${key}`;
      throw invalid(path, `${path} is given, but ${quote(id)} is a ${TYPE_NAMES[kind]}. Set its ${field}.`, id);
    }
    const { capacity, demand } = change;
    if (capacity !== undefined) patch.push(node, FIELD.capacities, amountOf(capacity, id, "capacity", kind));
    if (demand !== undefined) patch.push(node, FIELD.demands, amountOf(demand, id, "demand", kind));
    const isValueMissing = capacity === undefined && demand === undefined && Object.keys(change).length > 0;
    if (isValueMissing) throw wrongAmount(undefined, id, field, kind);
  }

  #losses(lost: readonly unknown[]): number[] {
    return Array.from(lost, (id, i) => this.#loss(id, `lost[${i}]`)).flat();
  }

  #loss(id: unknown, path: string): number[] {
    const { index, ids, flags } = this.#base;
    const node = index.find(id, 0);
    if (node < 0) throw this.#unknownId(path, path, id);
    if ((flags[node] & KIND) === SOURCE) return [node, FIELD.capacities, 0];
    if ((flags[node] & KIND) === SWITCH) return [node, FIELD.flags, flags[node] | OUT_OF_SERVICE];
    const message = `${path} is ${quote(ids[node])}, a sink, but only sources and switches can be lost. Set its demand to 0.`;
    throw invalid(path, message, ids[node]);
  }

  #unknownId(path: string, place: string, id: unknown): GridbalanceError {
    const { message, nodes } = unknownEnd("invalid-network", place, id, this.#base.ids);
    return new GridbalanceError("invalid-network", message, { path, nodes });
  }
}

function amountOf(value: unknown, id: string, field: string, kind: number): number {
  // Adding 0 turns -0 into 0, as JSON would.
  if (typeof value === "number" && value >= 0 && (value < Infinity || kind === SWITCH)) return value + 0;
  throw wrongAmount(value, id, field, kind);
}

function wrongAmount(value: unknown, id: string, field: string, kind: number): GridbalanceError {
  const path = `${pathOf(id)}.${field}`;
  return invalid(path, mustBe(path, `a ${kind === SWITCH ? "" : "finite "}number, 0 or more`, value), id);
}
