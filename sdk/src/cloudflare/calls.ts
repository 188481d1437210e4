// The routes that call the solver, each within the handler's limits.
import { evaluate, plan, powerFlow, solve } from "gridbalance";
import { FLOW_RULES, PLAN_RULES } from "../core/grid/options.ts";
import type { PlanOptions, PowerFlowOptions } from "../core/grid/results.ts";
import type { Grid } from "../core/grid/types.ts";
import { EVALUATE_RULES, SOLVE_RULES } from "../core/network/options.ts";
import type { Arc, EvaluateOptions, Network, SolveOptions } from "../core/network/types.ts";
import { type Capped, checkOptions, WORK_CEILING } from "../core/options.ts";
import { grouped, isRecord, mustBe, quote } from "../core/wording.ts";
import { badRequest, HttpError, tooLarge } from "./http-error.ts";

/** A request can lower `workLimit` and `memoryLimit`, and can raise no limit. */
export interface Limits {
  maxBodyBytes: number;
  /** The nodes of a network, or the buses of a grid. There may be twice as many edges or branches. */
  maxNodes: number;
  /** A ceiling on the steps. A search that reaches it answers with its best so far. */
  workLimit: number;
  /** Megabytes for the search's tables. */
  memoryLimit: number;
  /** The most pairs that a `trace` could give: the sources times the traced consumers. */
  maxSupplies?: number;
}

type AllLimits = Required<Limits>;

/** Each action and each fixed switch looks at all the switches of its branch, and that work is not counted in steps. */
const MOST_SWITCHES_ON_A_BRANCH = 100;

export const CALLS = new Map<string, (body: unknown, limits: AllLimits) => Promise<unknown>>([
  ["/solve", solveBody],
  ["/evaluate", evaluateBody],
  ["/flow", flowBody],
  ["/plan", planBody],
]);

function solveBody(body: unknown, limits: AllLimits): Promise<unknown> {
  const { network, options } = openBody(body, ["network", "options"]);
  checkSize(network, "nodes", "edges", limits);
  const asked = checkOptions<SolveOptions>(options, SOLVE_RULES, "solve");
  checkLists(asked, limits);
  checkTrace(network, [], asked, limits);
  return solve(network as Network, capped(asked, limits));
}

function evaluateBody(body: unknown, limits: AllLimits): Promise<unknown> {
  const { network, orientation, options } = openBody(body, ["network", "orientation", "options"]);
  checkSize(network, "nodes", "edges", limits);
  const asked = checkOptions<EvaluateOptions>(options, EVALUATE_RULES, "evaluate");
  checkLists(asked, limits);
  checkTrace(network, listOf(body, "orientation"), asked, limits);
  return evaluate(network as Network, orientation as Arc[], asked);
}

function checkLists(options: EvaluateOptions, { maxNodes }: AllLimits): void {
  for (const key of ["backup", "lost", "trace", "fixed"]) {
    if (listOf(options, key).length > maxNodes) throw tooLarge(`entries in ${key}`, maxNodes, key);
  }
}

/**
 * A trace is not counted in steps, so it is bounded beforehand. For each consumer it visits at most the sources and
 * the nodes where arcs meet. Without a loop, fewer of those carry power than there are sources.
 */
function checkTrace(network: unknown, arcs: unknown[], options: EvaluateOptions, { maxSupplies }: AllLimits): void {
  const { trace, set = {} } = options;
  if (!trace) return;
  const nodes = listOf(network, "nodes").filter(isRecord);
  const sources = nodes.filter(({ type }) => type === "source").length;
  const meetings = arcs.length - new Set(arcs.filter(isRecord).map(({ to }) => to)).size;
  const consumes = ({ id, demand }: Record<string, unknown>): boolean =>
    Boolean(demand) || (typeof id === "string" && Object.hasOwn(set, id));
  const consumers = trace === true ? nodes.filter(consumes).length : trace.length;
  if (consumers * Math.max(sources, meetings) <= maxSupplies) return;
  const message = `This service traces at most ${grouped(maxSupplies)} pairs of a source and a consumer. List fewer consumers in trace, or solve it locally.`;
  throw new HttpError(413, "too-large", message, { path: "trace" });
}

function flowBody(body: unknown, limits: AllLimits): Promise<unknown> {
  const { grid, options } = openGridBody(body, limits);
  const asked: Capped<PowerFlowOptions> = checkOptions<PowerFlowOptions>(options, FLOW_RULES, "powerFlow");
  asked[WORK_CEILING] = limits.workLimit;
  return powerFlow(grid, asked);
}

function planBody(body: unknown, limits: AllLimits): Promise<unknown> {
  const { grid, options } = openGridBody(body, limits);
  return plan(grid, capped(checkOptions<PlanOptions>(options, PLAN_RULES, "plan"), limits));
}

function capped<Options extends Pick<SolveOptions, "memoryLimit">>(asked: Options, limits: AllLimits): Capped<Options> {
  const memoryLimit = Math.min(asked.memoryLimit ?? Infinity, limits.memoryLimit);
  return { ...asked, memoryLimit, [WORK_CEILING]: limits.workLimit };
}

function openBody(body: unknown, keys: string[]): Record<string, unknown> {
  const shape = `{ ${keys.join(", ")} }`;
  if (!isRecord(body)) throw badRequest(mustBe("The body", shape, body));
  const stray = Object.keys(body).find((key) => !keys.includes(key));
  if (stray !== undefined) throw badRequest(`The body has the key ${quote(stray)}, but must be ${shape}.`, stray);
  return body;
}

function openGridBody(body: unknown, limits: AllLimits): { grid: Grid; options: unknown } {
  const { grid, options } = openBody(body, ["grid", "options"]);
  checkSize(grid, "buses", "branches", limits);
  const crowded = listOf(grid, "branches").findIndex(
    (each) => listOf(each, "switches").length > MOST_SWITCHES_ON_A_BRANCH,
  );
  if (crowded >= 0) throw tooLarge("switches on a branch", MOST_SWITCHES_ON_A_BRANCH, `branches[${crowded}].switches`);
  return { grid: grid as Grid, options };
}

function checkSize(graph: unknown, nodes: string, edges: string, { maxNodes }: AllLimits): void {
  if (listOf(graph, nodes).length > maxNodes) throw tooLarge(nodes, maxNodes, nodes);
  if (listOf(graph, edges).length > 2 * maxNodes) throw tooLarge(edges, 2 * maxNodes, edges);
}

/** A wrong shape is left for the SDK to explain. */
function listOf(owner: unknown, key: string): unknown[] {
  return isRecord(owner) && Array.isArray(owner[key]) ? owner[key] : [];
}
