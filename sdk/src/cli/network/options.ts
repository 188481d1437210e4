// Turns flags into the SDK's options. An id may hold a comma or a dot, so it takes the network to read some of them.
import type { Arc, Network, Node, SolveOptions } from "gridbalance";
import { quote } from "gridbalance/report";
import { UsageError } from "../exit.ts";
import { optionsOf, parseNumber, type Values } from "../flags.ts";
import { CHANGING, SOLVING, TRACING } from "./flags.ts";

type Given = Omit<SolveOptions, "set"> & { fix?: string[]; set?: string[]; traceTo?: string[] };
type Nodes = Map<string, Node>;
type Changes = NonNullable<SolveOptions["set"]>;

export function networkOptionsOf(values: Values, network: Network): SolveOptions {
  const { fix, set, traceTo, ...options } = optionsOf<Given>([SOLVING, CHANGING, TRACING], values);
  // Our own JSON is read as it stands, and the solver will name what is wrong with it.
  const listed = (fix || set) && Array.isArray(network.nodes) ? network.nodes : [];
  const nodes: Nodes = new Map(listed.map((node) => [node?.id, node]));
  return {
    ...options,
    ...(fix && { fixed: arcsOf(fix, nodes) }),
    ...(set && { set: changesOf(set, nodes) }),
    ...(traceTo && { trace: traceTo }),
  };
}

function arcsOf(texts: string[], nodes: Nodes): Arc[] {
  const arcs = texts.map((text) => arcOf(text, nodes));
  const opposed = arcs.find((arc) =>
    arcs.some((other) => other !== arc && other.from === arc.to && other.to === arc.from),
  );
  if (!opposed) return arcs;
  throw new UsageError(`--fix points both ways between ${quote(opposed.from)} and ${quote(opposed.to)}. Remove one.`);
}

function arcOf(text: string, nodes: Nodes): Arc {
  const readings = [...text.matchAll(/,/g)].map(({ index }) => ({
    from: idOf(text.slice(0, index), nodes),
    to: idOf(text.slice(index + 1), nodes),
  }));
  const fitting = readings.filter(({ from, to }) => nodes.has(from) && nodes.has(to));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1) throw new UsageError(`--fix ${quote(text)} names two nodes in more than one way.`);
  if (readings.length !== 1) {
    throw new UsageError(`--fix must be two ids with a comma between them, but it is ${quote(text)}.`);
  }
  const [{ from, to }] = readings;
  throw unknownId("--fix", nodes.has(from) ? to : from);
}

function changesOf(texts: string[], nodes: Nodes): Changes {
  const changes = new Map<string, Changes[string]>();
  for (const text of texts) {
    const [, target, amount = ""] = /^(.+)=(.*)$/s.exec(text) ?? [];
    const value = parseNumber(amount.trim());
    if (!(value >= 0)) {
      throw new UsageError(`--set must be ID=P, with a number that is 0 or more, but it is ${quote(text)}.`);
    }
    const [id, field] = targetOf(idOf(target, nodes), nodes);
    const earlier = changes.get(id);
    if (earlier?.[field] !== undefined) throw new UsageError(`--set gives the ${field} of ${quote(id)} twice.`);
    changes.set(id, { ...earlier, [field]: value });
  }
  return Object.fromEntries(changes);
}

function targetOf(target: string, nodes: Nodes): [id: string, field: "capacity" | "demand"] {
  const node = nodes.get(target);
  if (node) return [target, node.type === "sink" ? "demand" : "capacity"];
  const [, id = target, field] = /^(.+)\.(capacity|demand)$/s.exec(target) ?? [];
  if (!nodes.has(id)) throw unknownId("--set", id);
  const type = nodes.get(id)?.type;
  if (type === (field === "capacity" ? "sink" : "switch")) {
    throw new UsageError(`--set gives a ${field} to ${quote(id)}, but a ${type} has none.`);
  }
  return [id, field as "capacity" | "demand"];
}

/** Spaces around an id are dropped, unless they are its own. */
function idOf(text: string, nodes: Nodes): string {
  return nodes.has(text) ? text : text.trim();
}

function unknownId(flag: string, id: string): UsageError {
  return new UsageError(`${flag} names ${quote(id)}, but no node has that id.`);
}
