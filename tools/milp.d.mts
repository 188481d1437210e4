import type { Network, Objective } from "gridbalance";

export function toLp(network: Network, objective: Exclude<Objective, "feasible">): string;
