// Turns the module's replies into results, with the user's ids in place of indices.

import { GridbalanceError } from "../error.ts";
import type { Answer, Conflict, Evaluation, Flows, Loads, Solution } from "../types.ts";
import { type FlowColumns, KIND, type Reply, SOURCE, SWITCH } from "../wire.ts";
import { quote } from "../wording.ts";
import type { Encoded } from "./encode.ts";

export function decodeSolution(reply: Reply, network: Encoded): Solution {
  throwFailure(reply, network);
  const { status, value, bound, flows, reversed, conflict, switching } = reply;
  if (conflict) return { status: "infeasible", conflict: conflictOf(conflict, network) };
  if (!flows || !reversed) return { status: "unknown" };

  const answer: Answer = { status: status as Answer["status"], value, bound, ...flowsOf(flows, reversed, network) };
  if (switching) {
    const { actions = [], before, feasibleBefore } = switching;
    answer.actions = actions.map((action) => ({
      id: network.ids[action.switch],
      action: action.open ? "open" : "close",
    }));
    if (before) answer.before = { feasible: feasibleBefore, ...loadsOf(before, network) };
  }
  return answer;
}

export function decodeEvaluation(reply: Reply, network: Encoded): Evaluation {
  throwFailure(reply, network);
  const violations = (reply.violations ?? []).map(({ kind, nodes, message }) => ({
    kind,
    nodes: idsOf(nodes, network),
    message: withIds(message, network),
  }));
  return { feasible: reply.feasible, violations, ...(reply.flows && flowsOf(reply.flows, network.reversed, network)) };
}

/** How the module ends its message on a loop that a switch could open. */
const CHOOSE_TIES = { option: "ties", choice: "choose", advice: 'set ties to "choose"' };

function throwFailure({ error }: Reply, network: Encoded): void {
  if (!error) return;
  const nodes = error.nodes && idsOf(error.nodes, network);
  const advice = error.message.includes(CHOOSE_TIES.advice) ? CHOOSE_TIES : {};
  throw new GridbalanceError(error.code, withIds(error.message, network), { path: error.path, nodes, ...advice });
}

function conflictOf(conflict: NonNullable<Reply["conflict"]>, network: Encoded): Conflict {
  const { message, nodes, cause, limits, demand, requiredLoad } = conflict;
  return {
    message: withIds(message, network),
    nodes: idsOf(nodes, network),
    cause,
    limits: idsOf(limits, network),
    demand,
    ...(requiredLoad > 0 && { requiredLoad }),
  };
}

function loadsOf({ minLoad, maxLoad, loadReserve, node, load }: FlowColumns, { ids, flags }: Encoded): Loads {
  const sources: Loads["sources"] = [];
  for (let i = 0; i < flags.length; i++) {
    if ((flags[i] & KIND) === SOURCE) sources.push({ id: ids[i], output: node[i], load: load[i] });
  }
  return { minLoad, maxLoad, loadReserve, sources };
}

function flowsOf(columns: FlowColumns, reversed: Uint8Array, network: Encoded): Flows {
  const { ids, flags, from, to } = network;
  const { fractions, edge, node, open } = columns;
  const orientation: Flows["orientation"] = new Array(from.length);
  for (let i = 0; i < from.length; i++) {
    const tail = reversed[i] ? to[i] : from[i];
    orientation[i] = { from: ids[tail], to: ids[from[i] + to[i] - tail], flow: edge[i] };
  }
  const switches: Flows["switches"] = [];
  for (let i = 0; i < flags.length; i++) {
    if ((flags[i] & KIND) === SWITCH) switches.push({ id: ids[i], flow: node[i], open: open[i] !== 0 });
  }
  const { sources, ...figures } = loadsOf(columns, network);
  return { ...figures, ...(fractions && { fractions }), orientation, sources, switches };
}

function idsOf(nodes: number[] | undefined, { ids }: Encoded): string[] {
  return nodes?.map((node) => ids[node]) ?? [];
}

function withIds(message: string, { ids }: Encoded): string {
  return message.replace(/#(\d+)/g, (mark, node: number) => (node < ids.length ? quote(ids[node]) : mark));
}
