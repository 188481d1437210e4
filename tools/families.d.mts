import type { Network } from "gridbalance";

export type Family = "feeder" | "bushy" | "path" | "community" | "slack";

export const families: Record<Family | "tiny", (size: number, seed?: number) => Network>;
export function random(seed: number): { (): number; int(low: number, high: number): number };
export function nearTie(bits: number, excess: number): Network;
export function subsetSum(items: (number | bigint)[], target: number | bigint): Network;
