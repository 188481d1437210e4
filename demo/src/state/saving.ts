import { computed } from "@preact/signals";
import type { Evaluation, Network, Solution } from "gridbalance";
import { flowsOf } from "../model/outcome.ts";
import type { Project } from "../model/project.ts";
import { studiedNetwork } from "../model/what-if.ts";
import { messageOf } from "../model/words.ts";
import { toSvg } from "../picture/export.ts";
import { notice } from "./notice.ts";
import { project } from "./project.ts";
import { colours, scene } from "./scene.ts";
import { outcome } from "./solving.ts";

export interface Download {
  name: string;
  about: string;
  disabled?: boolean;
  choose: () => void;
}

async function save(ending: string, type: string, content: () => string | Promise<string>): Promise<void> {
  try {
    const link = document.createElement("a");
    link.download =
      project
        .peek()
        .name.replace(/[^\p{L}\p{N}_]+/gu, "-")
        .slice(0, 80) + ending;
    link.href = URL.createObjectURL(new Blob([await content()], { type }));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  } catch (error) {
    notice.value = { tone: "error", title: "Could not save the file.", details: [messageOf(error)] };
  }
}

function saveJson(ending: string, value: () => unknown): () => void {
  return () => save(ending, "application/json", () => `${JSON.stringify(value(), null, 2)}\n`);
}

async function csvOf(network: Network, result: Solution | Evaluation): Promise<string> {
  const { writeResultCsv } = await import("gridbalance/formats");
  // Without the mark, Excel reads UTF-8 as a local code page.
  return `\uFEFF${writeResultCsv(network, result)}`;
}

function titleOf({ name, moment, demandPercent }: Project): string {
  return [name, moment && `at ${moment.name}`, demandPercent !== 100 && `demand ${demandPercent}%`]
    .filter(Boolean)
    .join(", ");
}

export const downloads = computed((): Download[] => {
  const current = project.value;
  const final = outcome.value?.project === current ? outcome.value : undefined;
  const result = final?.kind === "solved" ? final.solution : final?.kind === "evaluated" ? final.evaluation : undefined;
  const hasWhatIf = current.demandPercent !== 100 || current.lost.length > 0 || current.moment !== undefined;
  const whatIf: Download = {
    name: "What-if network (JSON)",
    about: "With the scaled demand and the failures",
    choose: saveJson("-what-if.json", (): Network => studiedNetwork(current)),
  };
  return [
    { name: "Network (JSON)", about: "With your edits", choose: saveJson(".json", () => current.network) },
    ...(hasWhatIf ? [whatIf] : []),
    {
      name: "Result (JSON)",
      about: "As the SDK returns it",
      disabled: !result,
      choose: saveJson("-result.json", () => result),
    },
    {
      name: "Result (CSV)",
      about: "Loads and flows, for a spreadsheet",
      disabled: !flowsOf(final),
      choose: () => final && result && save("-result.csv", "text/csv", () => csvOf(final.network, result)),
    },
    {
      name: "Picture (SVG)",
      about: "The whole network",
      choose: () => save(".svg", "image/svg+xml", () => toSvg(scene.peek(), colours.peek(), titleOf(current))),
    },
  ];
});
