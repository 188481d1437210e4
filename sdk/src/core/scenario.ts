// The checks that scenarios of both kinds share.
import { GridbalanceError } from "./error.ts";
import { lookalike } from "./spelling.ts";
import { isRecord, mustBe, oneOf, quote } from "./wording.ts";

export interface Outline {
  lost: unknown[];
  set: Record<string, unknown>;
  scale?: unknown;
}

export function nameOf(scenario: unknown, index: number): string {
  return isRecord(scenario) && typeof scenario.name === "string" ? scenario.name : `scenario ${index + 1}`;
}

export function outlineOf(scenario: unknown, keys: string[]): Outline {
  if (!isRecord(scenario)) throw invalid(undefined, mustBe("A scenario", `{ ${keys.join(", ")} }`, scenario));
  for (const key in scenario) if (!keys.includes(key)) throw strayKey("", key, keys);
  const { name, lost, set, scale } = scenario;
  if (name != null && typeof name !== "string") throw invalid("name", mustBe("A scenario's name", "text", name));
  if (lost != null && !Array.isArray(lost)) throw invalid("lost", mustBe("lost", "an array of ids", lost));
  return { lost: lost ?? [], set: changesOf(set ?? {}), scale };
}

/** A Map, or an object whose prototype was set by a key `__proto__`, would seem to change nothing. */
function changesOf(set: unknown): Record<string, unknown> {
  if (!isRecord(set)) throw invalid("set", mustBe("set", "an object whose keys are ids", set));
  const prototype = Object.getPrototypeOf(set);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return set;
  const message =
    'set must be a plain object whose keys are ids. Make it with Object.fromEntries, which takes a Map and keeps an id such as "__proto__".';
  throw invalid("set", message);
}

export function pathOf(id: string): string {
  return `set[${quote(id)}]`;
}

export function invalid(path: string | undefined, message: string, id?: string): GridbalanceError {
  return new GridbalanceError("invalid-network", message, { path, nodes: id === undefined ? undefined : [id] });
}

export function strayKey(place: string, key: string, known: string[], id?: string): GridbalanceError {
  const meant = lookalike(key, known);
  const cure = meant ? `Did you mean ${quote(meant)}?` : `A key must be ${oneOf(known)}.`;
  return invalid(place ? `${place}.${key}` : key, `${place || "The scenario"} has the key ${quote(key)}. ${cure}`, id);
}
