// Turns the module's replies on a grid into results, with the user's ids in place of indices.
import { type ErrorCode, GridbalanceError } from "../error.ts";
import { RecordReader } from "../record.ts";
import type { Reply } from "../wire.ts";
import { quote } from "../wording.ts";
import { breachOf, findingOf } from "./breach.ts";
import type { ListName } from "./column.ts";
import type { EncodedGrid } from "./encode.ts";
import { type Aim, darkWords, noteOf, type Setting } from "./notes.ts";
import type { DarkPart, Plan, PlanAction, PowerFlow } from "./results.ts";
import { flowWarnings, violationOf } from "./violations.ts";
import * as wire from "./wire.generated.ts";

/** What was asked of `plan`. */
export interface Question extends Aim {
  grid: EncodedGrid;
  fingerprint: string;
  lost: string[];
  /** The switches that must stay as they are. */
  fixed: ReadonlySet<number>;
}

/** `cuts` holds the ends that the actions left cut, for each branch that they touched. */
export function decodeFlow(reply: Reply, grid: EncodedGrid, cuts: ReadonlyMap<number, number>): PowerFlow {
  const flow = flowOf(wire.readResult(open(reply, grid)), grid);
  for (const [branch, ends] of cuts) {
    const { id, closed } = flow.branches[branch];
    if (ends === 0 && !closed)
      flow.warnings.push(`Closing ${quote(id)} joins nothing: it or its bus is out of service.`);
  }
  return flow;
}

export function decodePlan(reply: Reply, question: Question): Plan {
  const { grid, objective, lost, fingerprint } = question;
  const plan = wire.readPlan(open(reply, grid));
  const { status, value, bound, tradeoff: points } = plan;
  const [before, after] = [flowOf(plan.before, grid), flowOf(plan.after, grid)];
  const setting = { ...question, status, before };
  const actions = plan.steps.map((step) => actionOf(step, question));
  const notes = plan.notes.map((note) => noteOf(setting, findingOf(note, grid)));
  const restoration = plan.restoration && {
    ...plan.restoration,
    dark: plan.restoration.dark.map((part) => darkPartOf(part, grid, setting)),
  };
  const tradeoff = restoration ? points : points.map(({ supplied: _, ...point }) => point);
  const outcome = { status, objective, value, bound, actions, before, after, tradeoff, notes };
  return { ...outcome, ...(restoration && { restoration }), lost, fingerprint };
}

function open(reply: Reply, grid: EncodedGrid): RecordReader {
  if (!reply.error) return new RecordReader(reply);
  const nodes: string[] = [];
  const message = reply.error.message.replace(
    /\b(buses|branches|sources|loads|generators|shunts)\[(\d+)\](\.\w+)?/g,
    (place, list: ListName, index: number) => {
      nodes.push(grid[list].ids[index]);
      return `${place} (${place.endsWith("]") ? "" : "of "}${quote(grid[list].ids[index])})`;
    },
  );
  const { code, path } = reply.error;
  throw new GridbalanceError(code as ErrorCode, message, { path, nodes: nodes.length > 0 ? nodes : undefined });
}

/** Adding 0 turns −0 into 0, as JSON would. */
const figure = (value: number): number => value + 0;
const figureOrNull = (value: number): number | null => (Number.isNaN(value) ? null : figure(value));

function flowOf(flow: wire.Result, grid: EncodedGrid): PowerFlow {
  const { buses, branches, sources } = grid;
  return {
    converged: flow.converged,
    radial: flow.radial,
    minVoltage: flow.minVoltage,
    maxVoltage: flow.maxVoltage,
    maxLoading: flow.maxLoading,
    losses: flow.losses,
    unsupplied: flow.unsupplied,
    buses: buses.ids.map((id, i) => ({
      id,
      voltage: figureOrNull(flow.voltage[i]),
      angle: figureOrNull(flow.angle[i]),
      source: flow.source[i] < 0 ? null : sources.ids[flow.source[i]],
    })),
    branches: branches.ids.map((id, i) => ({
      id,
      loading: figureOrNull(flow.loading[i]),
      p: figure(flow.powerFrom[2 * i]),
      q: figure(flow.powerFrom[2 * i + 1]),
      losses: figure(flow.powerFrom[2 * i] + flow.powerTo[2 * i]),
      closed: flow.closed[i] !== 0,
    })),
    sources: sources.ids.map((id, i) => ({
      id,
      p: figure(flow.output[2 * i]),
      q: figure(flow.output[2 * i + 1]),
      loading: figureOrNull(flow.sourceLoading[i]),
    })),
    violations: flow.violations.map((violation) => violationOf(breachOf(violation, grid))),
    warnings: flowWarnings(
      flow.lossless,
      flow.idealLoops.map((branch) => branches.ids[branch]),
    ),
  };
}

function actionOf({ branch, open, violation }: wire.Step, { grid, fixed }: Question): PlanAction {
  const switches = grid.switches.operated(branch, fixed).map((k) => grid.switches.index.ids[k]);
  const action: PlanAction = { id: grid.branches.ids[branch], action: open ? "open" : "close", switches };
  return violation ? { ...action, violation: violationOf(breachOf(violation, grid)) } : action;
}

function darkPartOf({ violation, ...found }: wire.DarkPart, grid: EncodedGrid, setting: Setting): DarkPart {
  const part = { ...found, buses: found.buses.map((bus) => grid.buses.ids[bus]) };
  const breach = violation && breachOf(violation, grid);
  return { ...part, ...(breach && { violation: violationOf(breach) }), ...darkWords(setting, part, breach) };
}
