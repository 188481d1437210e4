import { afterAll, beforeAll, expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { narrowings } from "./narrowings.ts";

const RELEASED = `
  interface Options { goal?: "low" | "even" | undefined; lost?: readonly string[]; hear?: (news: { at: number }) => void }
  type Result = { status: "good" | "fair"; value: number; ids: string[]; note?: string } | { status: "none" };
  export interface Scenario { name: string; set?: Record<string, { p?: number }> }
  export interface Engine { run(size: number | string): void }
  export declare function solve(size: number, options?: Options): Promise<Result>;
  export declare function write(input: string): string;
  export declare function write(input: Uint8Array): Uint8Array;
  export declare function start(): Engine;
  export declare class Fault extends Error { constructor(code: "bad" | "large"); }
  export {};`;

const BREAKS = [
  ["export interface Scenario", "interface Scenario", "Scenario is gone"],
  ['"low" | "even"', '"low"', 'solve(options).goal has lost "even"'],
  ['"even" | undefined', '"even"', "solve(options).goal has lost undefined"],
  ["lost?: readonly string[];", "", "solve(options).lost is gone"],
  ["lost?:", "lost:", "solve(options).lost is now required"],
  ["lost?:", "seed: number; lost?:", "solve(options).seed is new and required"],
  ["readonly string[]", "string[]", "solve(options).lost is now string[]"],
  ["at: number", "at?: number", "solve(options).hear(news).at is now optional"],
  ["options?: Options", "options: Options | undefined", "solve(options) is now required"],
  ['"good" | "fair"', '"good"', 'solve().status has lost "fair"'],
  ['"good" | "fair"', "string", "solve().status may now be string"],
  [' | { status: "none" }', "", 'solve().status has lost "none"'],
  ["value: number", "value: number | null", "solve().value may now be null"],
  ["value: number", "readonly value: number", "solve().value is now read-only"],
  ["ids: string[]", "ids: readonly string[]", "solve().ids is now readonly string[]"],
  ["; note?: string", "", "solve().note is gone"],
  ["Promise<Result>", "Promise<Missing>", "solve() has a type that does not resolve"],
  ["p?: number", "q?: number", "Scenario.set[key].p is gone"],
  ["number | string", "number", "start().run(size) has lost string"],
  ["export declare function write(input: string): string;", "", "write(input) has lost string"],
  ['"bad" | "large"', '"bad"', 'Fault(code) has lost "large"'],
];
const ADDITIONS = [
  ["export {};", "export declare const more: number; export {};"],
  ['"low" | "even"', '"low" | "even" | "fair" | number'],
  ["lost?:", "seed?: number; lost?:"],
  ["at: number }", "at: number; of: number }, more: string"],
  ["options?: Options", "options?: Options, more?: number"],
  ['"good" | "fair"', '"good" | "fair" | "poor"'],
  ['{ status: "none" }', '{ status: "none"; why: string } | { status: "late" }'],
  [
    "export declare function start",
    "export declare function write(input: number): number; export declare function start",
  ],
];

const project = new Project();
const found = new Map();
beforeAll(() => {
  const changes = [...BREAKS, ...ADDITIONS];
  project.write({ "released.d.ts": RELEASED });
  for (const [i, [from, to]] of changes.entries()) {
    expect(RELEASED).toContain(from);
    project.write({ [`${i}.d.ts`]: RELEASED.replace(from, to) });
  }
  const faults = narrowings(changes.map((_, i) => [project.path("released.d.ts"), project.path(`${i}.d.ts`)]));
  for (const [i, change] of changes.entries()) found.set(change, faults[i]);
});
afterAll(() => project.remove());

test.for(BREAKS)("`%s` may not become `%s`", (change) => expect(found.get(change)).toContain(change[2]));

test.for(ADDITIONS)("`%s` may become `%s`", (change) => expect(found.get(change)).toEqual([]));
