import { batch } from "@preact/signals";
import { type PowerFlow, powerFlow, type Solution } from "gridbalance";
import { isAnswer } from "gridbalance/report";
import { flowOptionsOf, studiedGrid } from "../grid/model/project.ts";
import { messageOf } from "../shared/model/words.ts";
import { notice, reportError } from "../shared/state/notice.ts";
import { open } from "../shared/state/project.ts";
import { gridOf, type PaperProject, type Project, RADIAL } from "./project.ts";
import { project } from "./state.ts";

/** Looks at the project's grid at the other level. Failures stay behind, since the two name different things. */
export async function chooseLevel(level: Project["level"]): Promise<void> {
  try {
    const { networkOf } = await import("gridbalance/formats");
    const current = project.peek();
    const origin = gridOf(current);
    if (!origin || current.level === level) return;
    const base = { name: current.name, unit: current.unit, demandPercent: current.demandPercent, lost: [] };
    if (current.level === "grid") {
      const { network, warnings } = networkOf(origin.grid, { generators: origin.original?.options.generators });
      const next: Project = { ...base, level: "network", network, settings: current.paperSettings ?? RADIAL, origin };
      openWithWarnings(next, "The paper's model leaves some things out.", warnings);
    } else {
      const next: Project = { ...base, level: "grid", ...origin, paperSettings: current.settings };
      const dropped = "Your edits to the network are no part of the grid. Undo brings them back.";
      openWithWarnings(next, "This is the grid as it was opened.", current.isEdited ? [dropped] : []);
    }
  } catch (error) {
    reportError("Could not change the model.", error);
  }
}

function openWithWarnings(next: Project, title: string, details: string[]): void {
  const again = notice.peek()?.again;
  batch(() => {
    open(next);
    if (details.length > 0) notice.value = { tone: "warning", title, details, again };
  });
}

/** What a grid's power flow makes of an answer in the paper's model, or why it cannot tell. */
export type FlowCheck = { before: PowerFlow; after: PowerFlow } | { problem: string };

/** Puts an answer of the paper's model through the power flow of the grid that its network stands for. */
export async function checkByFlow(asked: PaperProject, solution: Solution): Promise<FlowCheck | undefined> {
  const { origin: part, isEdited, demandPercent, lost, moment } = asked;
  if (!part || !isAnswer(solution)) return undefined;
  if (isEdited) return { problem: "The network has been edited, so it no longer stands for the grid." };
  if (moment) return { problem: "A profile changes the network's demands, not the grid's loads." };
  try {
    const { switchingOf } = await import("gridbalance/formats");
    const grid = studiedGrid({ grid: part.grid, demandPercent });
    const switching = switchingOf(part.grid, solution, lost);
    const options = flowOptionsOf(part.settings, switching.lost);
    const before = await powerFlow(grid, options);
    const { actions } = switching;
    return { before, after: actions.length > 0 ? await powerFlow(grid, { ...options, actions }) : before };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}
