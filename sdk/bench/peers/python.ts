import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Grid } from "gridbalance";

/** What peers/race/__main__.py answers. Times are milliseconds of CPU, and losses are MW. */
interface Calls {
  describe(): { versions: Record<string, string>; grids: string[]; feeders: string };
  save(name: string): { file: string };
  runpp(name: string): { time: number };
  gridModel(grid: Grid): { time: number; voltages: number[] };
  scip(grid: Grid, seconds: number): { time: number; proved: boolean; bound: number; closed: string[] };
}

export type Ask = <Name extends keyof Calls>(
  name: Name,
  ...parameters: Parameters<Calls[Name]>
) => Promise<ReturnType<Calls[Name]>>;

/** The benchmark runs from .build/. */
const SCRIPT = fileURLToPath(new URL("../scripts/peers.sh", import.meta.url));

/** Runs work beside one Python process, which is idle between its answers. */
export async function withPython(work: (ask: Ask) => Promise<void>): Promise<void> {
  const python = spawn(SCRIPT, ["python", "-m", "peers.race"], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: python.stdout })[Symbol.asyncIterator]();
  try {
    await work(async (...call: unknown[]) => {
      python.stdin.write(`${JSON.stringify(call)}\n`);
      const { done, value } = await answers.next();
      if (done) throw new Error(`Python ended before it answered "${call[0]}".`);
      return JSON.parse(value);
    });
  } finally {
    python.stdin.end();
  }
}
