import type { Plan } from "gridbalance";
import { hasPlan, plural } from "gridbalance/report";
import { fromBase64, toBase64 } from "../../shared/model/base64.ts";
import { csvSaver, jsonSaver, type MenuItem, pictureDownload, saveFiles, saver } from "../../shared/state/download.ts";
import type { GridProject, Original } from "../model/project.ts";
import { project } from "./project.ts";
import { stage } from "./stage.ts";

/** How a zip archive, and so a workbook, begins in base64. */
const ZIP_START = "UEsD";

export function downloads(): MenuItem[] {
  const { grid } = project.value;
  const { plan: result, flow } = stage.value?.project === project.value ? stage.value : {};
  const plan = result && hasPlan(result) ? result : undefined;
  const steps = stage.value?.plan?.actions.length;
  const list = plan && csvSaver("-switching.csv", (formats) => formats.writePlanCsv(grid, plan));
  const flows = flow && csvSaver("-flow.csv", (formats) => formats.writeFlowCsv(grid, flow));
  return [
    switchedFile(project.value, plan),
    { name: "Switching list (CSV)", about: "The steps, in order", choose: list },
    { name: "Power flow (CSV)", about: "Of the state in the picture", choose: flows },
    { name: "Plan (JSON)", about: "As the SDK returns it", choose: result && jsonSaver("-plan.json", () => result) },
    { name: "Grid (JSON)", about: "As stored, in our own format", choose: jsonSaver("-grid.json", () => grid) },
    pictureDownload({ stage: steps ? `after ${stage.value?.done} of ${plural(steps, "step")}` : "" }),
  ];
}

/** The user's own file where it can be written, and else the grid in our own format. */
function switchedFile({ grid, original, demandPercent }: GridProject, plan: Plan | undefined): MenuItem {
  const own = original?.files.every(({ base64 }) => !base64.startsWith(ZIP_START)) ? original : undefined;
  const name = own ? "Your file, switched" : "Switched grid (JSON)";
  // The file would keep its own loads, for which this plan was never checked.
  if (demandPercent !== 100) return { name, about: "Only for a plan at 100% demand", choose: undefined };
  const about = "With only the switch states changed";
  if (!plan) return { name, about, choose: undefined };
  if (own) return { name, about, choose: () => saveFiles(() => writtenFiles(own, plan)) };
  const write = async (): Promise<string> => {
    const { writePlan } = await import("gridbalance/formats");
    return writePlan(`${JSON.stringify(grid, null, 2)}\n`, plan);
  };
  return { name, about, choose: saver("-switched.json", "application/json", write) };
}

/** Of several tables, only those that the plan changes. */
async function writtenFiles({ files, options }: Original, plan: Plan): Promise<File[]> {
  const { writePlan } = await import("gridbalance/formats");
  const input = files.map(({ name, base64 }) => ({ name, data: fromBase64(base64) }));
  const written = writePlan(input, plan, options) as typeof input;
  const changed = written.filter(({ data }, place) => toBase64(data) !== files[place].base64);
  return (changed.length > 0 ? changed : written).map(
    ({ name, data }) => new File([data], name.replace(/(\.\w+)?$/, "_switched$1")),
  );
}
