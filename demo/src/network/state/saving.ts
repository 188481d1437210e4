import type { Network } from "gridbalance";
import { csvSaver, jsonSaver, type MenuItem, pictureDownload } from "../../shared/state/download.ts";
import { flowsOf } from "../model/outcome.ts";
import { studiedNetwork } from "../model/what-if.ts";
import { project } from "./project.ts";
import { outcome } from "./solving.ts";

export function downloads(): MenuItem[] {
  const current = project.value;
  const final = outcome.value?.project === current ? outcome.value : undefined;
  const result = final?.kind === "solved" ? final.solution : final?.kind === "evaluated" ? final.evaluation : undefined;
  const hasWhatIf = current.demandPercent !== 100 || current.lost.length > 0 || current.moment !== undefined;
  const studied = (): Network => studiedNetwork(current);
  const whatIf = { name: "What-if network (JSON)", about: "With the scaled demand and the failures" };
  const json = result && jsonSaver("-result.json", () => result);
  const csv =
    result && flowsOf(final) && csvSaver("-result.csv", (formats) => formats.writeResultCsv(studied(), result));
  return [
    { name: "Network (JSON)", about: "With your edits", choose: jsonSaver(".json", () => current.network) },
    ...(hasWhatIf ? [{ ...whatIf, choose: jsonSaver("-what-if.json", studied) }] : []),
    { name: "Result (JSON)", about: "As the SDK returns it", choose: json },
    { name: "Result (CSV)", about: "Loads and flows, for a spreadsheet", choose: csv },
    pictureDownload({ moment: current.moment && `at ${current.moment.name}` }),
  ];
}
