import { plural } from "gridbalance/report";
import type { VNode } from "preact";
import { percent } from "../../shared/model/words.ts";
import { Button, FileButton } from "../../shared/ui/controls.tsx";
import { StudyPanel } from "../../shared/ui/Studies.tsx";
import type { Finding } from "../model/findings.ts";
import { change, project } from "../state/project.ts";
import { closeProfile, openProfile, ownProfile, profileSteps, series } from "../state/studies.ts";
import { LoadChart } from "./LoadChart.tsx";

export function Profile(): VNode {
  const { network, demandPercent, lost, settings, moment } = project.value;
  const steps = profileSteps.value;
  const findings = series.rows.value.toSorted((a, b) => a.index - b.index);
  // After a reload the step is a copy, known only by its name.
  const current =
    moment && steps.includes(moment) ? steps.indexOf(moment) : steps.findIndex(({ name }) => name === moment?.name);
  const tools = (
    <>
      {ownProfile.value && <Button onClick={closeProfile}>Built-in day</Button>}
      <FileButton onPick={openProfile}>Profile CSV</FileButton>
    </>
  );
  return (
    <StudyPanel
      name="Loads over a profile"
      study={series}
      inputs={[network, demandPercent, lost, settings, steps]}
      summary={`${ownProfile.value?.name ?? "A made-up weekday"}${settings.ties === "choose" ? ", with ties moved at each step" : ""}: ${summaryOf(findings)}`}
      tools={tools}
    >
      <LoadChart
        names={steps.map((step) => step.name)}
        findings={findings}
        current={current}
        onPick={(step, gesture) => change({ moment: steps[step] }, gesture)}
      />
    </StudyPanel>
  );
}

function summaryOf(findings: Finding[]): string {
  const failed = findings.filter((finding) => !finding.loads);
  if (failed.length > 0) {
    return `no feasible answer in ${failed.length} of ${plural(findings.length, "step")}. ${failed[0].name}: ${failed[0].failure}.`;
  }
  const loadOf = (finding: Finding | undefined): number => finding?.loads?.maxLoad ?? 0;
  const peak = findings.reduce((worst, finding) => (loadOf(finding) > loadOf(worst) ? finding : worst), findings[0]);
  const caveat = findings.every((finding) => finding.isProved) ? "" : " (best found)";
  return `the highest load is ${percent(loadOf(peak))}${caveat}, at ${peak?.name}.`;
}
