// Turns an encoded grid and checked options into a call of the module, and says how to read its reply.
import type { Host } from "../host.ts";
import { type Capped, checkCall, DEFAULT_EPSILON, headerOf } from "../options.ts";
import type { Call, Reply, Run } from "../wire.ts";
import { limitOf } from "./column.ts";
import { decodeFlow, decodePlan } from "./decode.ts";
import { type EncodedGrid, encodeGrid } from "./encode.ts";
import { fingerprintOf } from "./fingerprint.ts";
import { FLOW_RULES, objectiveOf, PLAN_RULES } from "./options.ts";
import { cutsAfter, findFixed, findLost } from "./references.ts";
import type { GridCalls, GridLimits, Plan, PlanOptions, PowerFlow, PowerFlowOptions } from "./results.ts";
import { type Limits, writePlanOptions, writePowerFlowOptions } from "./wire.generated.ts";

export interface GridCall<Result> {
  call: Call;
  /** Throws if the reply is an error. */
  decode(reply: Reply): Result;
}

const AS_GOOD_AS_NO_CAP = 2 ** 31 - 1;

export function gridCalls(host: Host, run: Run): GridCalls {
  return {
    async powerFlow(grid, asked) {
      const options = checkCall(asked, FLOW_RULES, "powerFlow");
      const { call, decode } = flowCall(encodeGrid(grid), options, host);
      return decode(await run(call, options));
    },
    async plan(grid, asked) {
      const started = performance.now();
      const options = checkCall(asked, PLAN_RULES, "plan");
      const encoded = encodeGrid(grid);
      const { call, decode } = planCall(encoded, fingerprintOf(grid), options, host, performance.now() - started);
      return decode(await run(call, options));
    },
  };
}

function flowCall(grid: EncodedGrid, options: Capped<PowerFlowOptions>, host: Host): GridCall<PowerFlow> {
  const { branches, sources } = findLost(grid, options.lost);
  const limits = limitsOf(options);
  const numbers = columnOf(grid, writePowerFlowOptions, { limits, lostBranches: branches, lostSources: sources });
  const cuts = cutsAfter(grid, options.actions);
  for (const [branch, ends] of cuts) numbers[grid.column.placeOf(branch, "open")] = ends;
  return {
    call: { header: headerOf("powerFlow", options, host, 0), columns: new Uint8Array(numbers.buffer) },
    decode: (reply) => decodeFlow(reply, grid, cuts),
  };
}

/** `spent` is the time that the call has taken so far. */
export function planCall(
  grid: EncodedGrid,
  fingerprint: string,
  options: Capped<PlanOptions>,
  host: Host,
  spent = 0,
): GridCall<Plan> {
  const [lost, fixed, { switches }] = [findLost(grid, options.lost), findFixed(grid, options.fixed), grid];
  const [objective, { maxActions }] = [objectiveOf(options), options];
  const numbers = columnOf(grid, writePlanOptions, {
    objective,
    epsilon: options.epsilon ?? DEFAULT_EPSILON,
    limits: limitsOf(options),
    maxActions: maxActions !== undefined && maxActions < AS_GOOD_AS_NO_CAP ? maxActions : undefined,
    lostBranches: lost.branches,
    lostSources: lost.sources,
  });
  for (const k of fixed.switches) {
    const branch = switches.branch[k];
    const ends = switches.operated(branch, fixed.switches).reduce((all, each) => all | switches.endsOf(each), 0);
    numbers[grid.column.placeOf(branch, "opens")] = ends;
  }
  for (const branch of fixed.branches) numbers[grid.column.placeOf(branch, "opens")] = 0;
  const question = { grid, fingerprint, objective, maxActions, lost: lost.ids, fixed: fixed.switches };
  return {
    call: { header: headerOf("plan", options, host, spent), columns: new Uint8Array(numbers.buffer) },
    decode: (reply) => decodePlan(reply, question),
  };
}

function limitsOf({ minVoltage, maxVoltage, utilization }: GridLimits): Limits {
  return { minVoltage: limitOf(minVoltage), maxVoltage: limitOf(maxVoltage), utilization: limitOf(utilization) };
}

/** A copy of the grid's numbers, followed by the options. */
function columnOf<T>({ column }: EncodedGrid, write: (tail: number[], options: T) => void, options: T): Float64Array {
  const tail: number[] = [];
  write(tail, options);
  const numbers = new Float64Array(column.numbers.length + tail.length);
  numbers.set(column.numbers);
  numbers.set(tail, column.numbers.length);
  return numbers;
}
