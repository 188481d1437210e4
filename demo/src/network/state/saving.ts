import type { Network } from "gridbalance";
import { csvSaver, type Download, jsonSaver, pictureDownload } from "../../shared/state/download.ts";
import { flowsOf } from "../model/outcome.ts";
import { studiedNetwork } from "../model/what-if.ts";
import { project } from "./project.ts";
import { outcome } from "./solving.ts";

export function downloads(): Download[] {
  const current = project.value;
  const final = outcome.value?.project === current ? outcome.value : undefined;
  const result = final?.kind === "solved" ? final.solution : final?.kind === "evaluated" ? final.evaluation : undefined;
  const hasWhatIf = current.demandPercent !== 100 || current.lost.length > 0 || current.moment !== undefined;
  const whatIf: Download = {
    name: "What-if network (JSON)",
    about: "With the scaled demand and the failures",
    choose: jsonSaver("-what-if.json", (): Network => studiedNetwork(current)),
  };
  return [
    { name: "Network (JSON)", about: "With your edits", choose: jsonSaver(".json", () => current.network) },
    ...(hasWhatIf ? [whatIf] : []),
    {
      name: "Result (JSON)",
      about: "As the SDK returns it",
      choose: result && jsonSaver("-result.json", () => result),
    },
    {
      name: "Result (CSV)",
      about: "Loads and flows, for a spreadsheet",
      choose:
        final &&
        result &&
        flowsOf(final) &&
        csvSaver("-result.csv", (formats) => formats.writeResultCsv(final.network, result)),
    },
    pictureDownload({ moment: current.moment && `at ${current.moment.name}` }),
  ];
}
