import type { Network, Node, Scenario } from "gridbalance";
import { defaultSettings, MAX_DEMAND_PERCENT, type Project, type Settings } from "./project.ts";

/** The stored form of a project, in links and in the browser. Every later release must read version 1. */
const FORMAT = "gridbalance-project";
const VERSION = 1;

export function serialize(project: Project): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, ...project });
}

/** Checks all that the page relies on. The solver judges the rest of the network. */
export function deserialize(text: string): Project {
  const stored = parse(text);
  if (!isObject(stored) || stored.format !== FORMAT) throw new Error("it is not a gridbalance project");
  if (stored.version !== VERSION) throw new Error("it was made by a newer release of this page");
  const { name = "Network", unit = "", network, demandPercent = 100, lost = [], moment, reversed } = stored;
  const settings = { ...defaultSettings, ...(isObject(stored.settings) ? stored.settings : {}) };
  check(isText(name) && isText(unit), "name");
  check(isNetwork(network), "network");
  check(areSettings(settings), "settings");
  check(isAmount(demandPercent) && demandPercent <= MAX_DEMAND_PERCENT, "demandPercent");
  check(isListOf(lost, isText), "lost");
  check(moment === undefined || isScenario(moment), "moment");
  check(reversed === undefined || isListOf(reversed, isAmount), "reversed");
  const { objective, epsilon, sharing, utilization, ties } = settings;
  const known = { objective, epsilon, sharing, utilization, ties };
  return { name, unit, network, settings: known, demandPercent, lost, moment, reversed };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("it is damaged or cut short");
  }
}

function check(valid: boolean, field: string): asserts valid {
  if (!valid) throw new Error(`its "${field}" is not valid`);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isAmount(value: unknown): value is number {
  return Number.isFinite(value) && (value as number) >= 0;
}

function isListOf<T>(value: unknown, isItem: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(isItem);
}

function isAbsentOr(value: unknown, isValid: (value: unknown) => boolean): boolean {
  return value === undefined || value === null || isValid(value);
}

function isNode(node: unknown): node is Node {
  if (!isObject(node) || !isText(node.id) || !isAbsentOr(node.label, isText)) return false;
  if (node.type === "switch") return isAbsentOr(node.capacity, isAmount);
  return node.type === "source" ? isAmount(node.capacity) : node.type === "sink" && isAmount(node.demand);
}

export function isNetwork(network: unknown): network is Network {
  if (!isObject(network) || !isListOf(network.nodes, isNode) || !isListOf(network.edges, isObject)) return false;
  const ids = new Set<unknown>(network.nodes.map((node) => node.id));
  return (
    ids.size === network.nodes.length &&
    network.edges.every((edge) => ids.has(edge.from) && ids.has(edge.to) && isAbsentOr(edge.capacity, isAmount))
  );
}

function areSettings({ objective, epsilon, sharing, utilization, ties }: Settings): boolean {
  return (
    ["feasible", "min-max-load", "max-min-load", "min-load-reserve"].includes(objective) &&
    ["equal", "none"].includes(sharing) &&
    ["keep", "choose"].includes(ties) &&
    isAmount(epsilon) &&
    epsilon < 0.5 &&
    isAmount(utilization) &&
    utilization > 0 &&
    utilization <= 1
  );
}

function isScenario(scenario: unknown): scenario is Scenario {
  const isChange = (set: unknown): boolean =>
    isObject(set) && isAbsentOr(set.capacity, isAmount) && isAbsentOr(set.demand, isAmount);
  return (
    isObject(scenario) &&
    isText(scenario.name) &&
    isAbsentOr(scenario.lost, (lost) => isListOf(lost, isText)) &&
    isAbsentOr(scenario.set, (set) => isObject(set) && Object.values(set).every(isChange))
  );
}
