import { computed, signal } from "@preact/signals";
import {
  type Network,
  type Objective,
  outageScenarios,
  type Scenario,
  type Solution,
  solve,
  solveAll,
} from "gridbalance";
import type { TextOptions } from "gridbalance/formats";
import { contentsOf, reportOpened, reportUnread } from "../../shared/state/files.ts";
import { type Job, Study } from "../../shared/state/study.ts";
import { builtInDay } from "../examples/day.ts";
import { type Finding, findingOf } from "../model/findings.ts";
import { studiedNetwork, studiedSteps } from "../model/what-if.ts";
import { network, project } from "./project.ts";
import { layout } from "./scene.ts";

const SCENARIO_LIMIT_MS = 2000;
/** A search among ties uses all the time that it is given, so many of them share this much. */
const SHARED_MS = 40_000;
const LEAST_SHARE_MS = 250;

function batchOf(base: Network, scenarios: Scenario[], objective: Objective, signal: AbortSignal): Job<Finding> {
  async function* rows(): AsyncIterable<Finding> {
    const { settings, unit } = project.peek();
    const share = settings.ties === "choose" ? Math.max(SHARED_MS / scenarios.length, LEAST_SHARE_MS) : Infinity;
    const options = { ...settings, objective, timeLimit: Math.min(share, SCENARIO_LIMIT_MS), signal };
    for await (const result of solveAll(base, scenarios, options)) yield findingOf(result, unit);
  }
  return { total: scenarios.length, rows: rows() };
}

/** Each outage starts from the intact network. */
export const outages = new Study<Finding>((signal) => {
  const intact = studiedNetwork({ ...project.peek(), lost: [] });
  return batchOf(intact, outageScenarios(intact), "min-max-load", signal);
});

const loaded = signal<{ name: string; steps: Scenario[]; ids: string[] } | undefined>(undefined);

/** The user's profile, for as long as the network has its nodes. */
export const ownProfile = computed(() =>
  loaded.value?.ids.every((id) => layout.value.placeOf.has(id)) ? loaded.value : undefined,
);
export const profileSteps = computed(() => ownProfile.value?.steps ?? builtInDay(network.value));

export const series = new Study<Finding>((signal) => {
  const current = project.peek();
  const base = studiedNetwork({ ...current, moment: undefined });
  return batchOf(base, studiedSteps(profileSteps.peek(), current), current.settings.objective, signal);
});

export async function openProfile(files: File[], options: TextOptions = {}): Promise<void> {
  try {
    const { readProfiles } = await import("gridbalance/formats");
    const { scenarios: steps, warnings } = readProfiles(await contentsOf(files), network.peek(), options);
    const ids = new Set(steps.flatMap((step) => [...Object.keys(step.set ?? {}), ...(step.lost ?? [])]));
    loaded.value = { name: files[0].name, steps, ids: [...ids] };
    reportOpened(files, warnings);
  } catch (error) {
    reportUnread(files, error, { options, read: (changes) => openProfile(files, changes) });
  }
}

export function closeProfile(): void {
  loaded.value = undefined;
}

export const COMPARED: Objective[] = ["min-max-load", "max-min-load", "min-load-reserve"];
const COMPARE_LIMIT_MS = 5000;

export const comparison = new Study<Solution>((signal) => {
  const current = project.peek();
  const studied = studiedNetwork(current);
  async function* rows(): AsyncIterable<Solution> {
    for (const objective of COMPARED) {
      yield await solve(studied, { ...current.settings, objective, timeLimit: COMPARE_LIMIT_MS, signal });
    }
  }
  return { total: COMPARED.length, rows: rows() };
});
