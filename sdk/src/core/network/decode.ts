// Turns the module's replies into results, with the user's ids in place of indices.

import { type ErrorCode, GridbalanceError } from "../error.ts";
import { RecordReader } from "../record.ts";
import type { Reply } from "../wire.ts";
import { quote } from "../wording.ts";
import type { Encoded } from "./encode.ts";
import type { Answer, Conflict, Evaluation, Flows, Loads, Solution, SolveOptions, Supply } from "./types.ts";
import * as wire from "./wire.generated.ts";

export function decodeSolution(reply: Reply, network: Encoded, asked: SolveOptions): Solution {
  throwFailure(reply, network);
  const found = wire.readSolution(new RecordReader(reply));
  const { status, value, bound, flows, orientation, conflict, switching } = found;
  if (conflict) return { status: "infeasible", conflict: conflictOf(conflict, network) };
  if (status === "unknown" || status === "infeasible" || !flows) return { status: "unknown" };

  const answer: Answer = { status, value, bound, ...flowsOf(flows, orientation, network) };
  if (switching) {
    const { actions, before } = switching;
    answer.actions = actions.map((action) => ({
      id: network.ids[action.switch],
      action: action.open ? "open" : "close",
    }));
    if (before?.flows) answer.before = { feasible: before.feasible, ...loadsOf(before.flows, network) };
  }
  if (found.backup) answer.backup = found.backup;
  if (asked.refine) answer.refined = found.refined;
  if (asked.trace) answer.supplies = suppliesOf(found.supplies, network);
  return answer;
}

export function decodeEvaluation(reply: Reply, network: Encoded, asked: SolveOptions): Evaluation {
  throwFailure(reply, network);
  const { feasible, violations: found, flows, supplies } = wire.readEvaluation(new RecordReader(reply));
  const violations = found.map(({ kind, nodes, message }) => ({
    kind,
    nodes: idsOf(nodes, network),
    message: withIds(message, network),
  }));
  if (!flows) return { feasible, violations };
  const evaluation: Evaluation = { feasible, violations, ...flowsOf(flows, network.reversed, network) };
  if (asked.trace) evaluation.supplies = suppliesOf(supplies, network);
  return evaluation;
}

function suppliesOf(supplies: wire.Supply[], { ids }: Encoded): Supply[] {
  return supplies.map(({ source, sink, amount }) => ({ source: ids[source], sink: ids[sink], amount }));
}

/** How the module ends its message on a loop that a switch could open. */
const CHOOSE_TIES = { option: "ties", choice: "choose", advice: 'set ties to "choose"' };

function throwFailure({ error }: Reply, network: Encoded): void {
  if (!error) return;
  const nodes = error.nodes && idsOf(error.nodes, network);
  const advice = error.message.includes(CHOOSE_TIES.advice) ? CHOOSE_TIES : {};
  throw new GridbalanceError(error.code as ErrorCode, withIds(error.message, network), {
    path: error.path,
    nodes,
    ...advice,
  });
}

function conflictOf(conflict: wire.Conflict, network: Encoded): Conflict {
  const { message, nodes, cause, limits, demand, requiredLoad, fixed } = conflict;
  const { ids } = network;
  return {
    message: withIds(message, network),
    nodes: idsOf(nodes, network),
    cause,
    limits: idsOf(limits, network),
    demand,
    ...(requiredLoad > 0 && { requiredLoad }),
    ...(fixed.length > 0 && { fixed: fixed.map(({ from, to }) => ({ from: ids[from], to: ids[to] })) }),
  };
}

function loadsOf(
  { minLoad, maxLoad, loadReserve, node, load }: wire.Flows,
  { ids, flags, capacities }: Encoded,
): Loads {
  const sources: Loads["sources"] = [];
  for (let i = 0; i < flags.length; i++) {
    const isOn = (flags[i] & wire.KIND) === wire.SOURCE && capacities[i] > 0;
    if (isOn) sources.push({ id: ids[i], output: node[i], load: load[i] });
  }
  return { minLoad, maxLoad, loadReserve, sources };
}

function flowsOf(columns: wire.Flows, reversed: Uint8Array, network: Encoded): Flows {
  const { ids, flags, from, to } = network;
  const { fractions, edge, node, open } = columns;
  const orientation: Flows["orientation"] = new Array(from.length);
  for (let i = 0; i < from.length; i++) {
    const tail = reversed[i] ? to[i] : from[i];
    orientation[i] = { from: ids[tail], to: ids[from[i] + to[i] - tail], flow: edge[i] };
  }
  const switches: Flows["switches"] = [];
  for (let i = 0; i < flags.length; i++) {
    if ((flags[i] & wire.KIND) === wire.SWITCH) switches.push({ id: ids[i], flow: node[i], open: open[i] !== 0 });
  }
  const { sources, ...figures } = loadsOf(columns, network);
  return { ...figures, ...(fractions && { fractions }), orientation, sources, switches };
}

function idsOf(nodes: number[], { ids }: Encoded): string[] {
  return nodes.map((node) => ids[node]);
}

function withIds(message: string, { ids }: Encoded): string {
  return message.replace(/#(\d+)/g, (mark, node: number) => (node < ids.length ? quote(ids[node]) : mark));
}
