import { type Network, type Node, optionRules, type Scenario } from "gridbalance";
import { isAbsentOr, isAmount, isListOf, isObject, isText } from "../../shared/model/checks.ts";
import { DEFAULTS, type Settings } from "./project.ts";

function isNode(node: unknown): node is Node {
  if (!isObject(node) || !isText(node.id) || !isAbsentOr(node.label, isText)) return false;
  if (node.type === "switch") return isAbsentOr(node.capacity, isAmount);
  return node.type === "source"
    ? isAmount(node.capacity) && isAmount(node.demand ?? 0)
    : node.type === "sink" && isAmount(node.demand);
}

export function isNetwork(network: unknown): network is Network {
  if (!isObject(network) || !isListOf(network.nodes, isNode) || !isListOf(network.edges, isObject)) return false;
  const ids = new Set<unknown>(network.nodes.map((node) => node.id));
  return (
    ids.size === network.nodes.length &&
    network.edges.every((edge) => ids.has(edge.from) && ids.has(edge.to) && isAbsentOr(edge.capacity, isAmount))
  );
}

export function areSettings(settings: Settings): boolean {
  return (Object.keys(DEFAULTS) as (keyof Settings)[]).every((key) => optionRules.solve[key].accepts(settings[key]));
}

export function isScenario(scenario: unknown): scenario is Scenario {
  const isChange = (set: unknown): boolean =>
    isObject(set) && isAbsentOr(set.capacity, isAmount) && isAbsentOr(set.demand, isAmount);
  return (
    isObject(scenario) &&
    isText(scenario.name) &&
    isAbsentOr(scenario.lost, (lost) => isListOf(lost, isText)) &&
    isAbsentOr(scenario.set, (set) => isObject(set) && Object.values(set).every(isChange))
  );
}
