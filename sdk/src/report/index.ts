// What a front end needs to rank results and to put them into words. It holds no solver.

export { objectiveOf as planObjectiveOf } from "../core/grid/options.ts";
export { power } from "../core/grid/violations.ts";
export { lookalike } from "../core/spelling.ts";
export { grouped, plural, quote } from "../core/wording.ts";
export { tidySum } from "../formats/decimal.ts";
export { percent, percentBound } from "./figures.ts";
export { brokenLimits, hasPlan, planSeverity, shedBy } from "./grid/plans.ts";
export { type Energy, EnergySum, type MemberEnergy } from "./network/energy.ts";
export { type Changes, demandOf, networkWith } from "./network/scenarios.ts";
export { figureOf, isAnswer, solutionSeverity } from "./network/solutions.ts";
export { hoursPerStep } from "./network/steps.ts";
export { type Severity, worstFirst } from "./ranking.ts";
export { reword, type Terms } from "./reword.ts";
