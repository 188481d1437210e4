import { CircleAlert } from "lucide";
import type { VNode } from "preact";
import { count, dotted, percent } from "../../shared/model/words.ts";
import { Icon, Rows } from "../../shared/ui/controls.tsx";
import { OutageRow } from "../../shared/ui/OutageRow.tsx";
import { StudyPanel } from "../../shared/ui/StudyPanel.tsx";
import { type GridFinding, worstOutageFirst } from "../model/findings.ts";
import { power, voltage } from "../model/words.ts";
import { outages } from "../state/outages.ts";
import { project } from "../state/project.ts";

export function Outages(): VNode {
  const { grid, settings, demandPercent } = project.value;
  const findings = outages.rows.value.toSorted(worstOutageFirst);
  const restored = findings.filter(({ figures }) => figures?.dark === 0).length;
  return (
    <StudyPanel
      name="Outage ranking"
      study={outages}
      inputs={[grid, demandPercent, JSON.stringify({ ...settings, objective: undefined })]}
      summary={`A plan supplies everyone in ${restored} of ${count(findings.length, "single outage")}. Worst first, with the highest loading and lowest voltage after it:`}
    >
      <div class="outages of-grid">
        <Rows
          items={findings}
          first={50}
          row={(finding) => (
            <OutageRow key={finding.name} id={finding.name}>
              <Consequence {...finding} />
            </OutageRow>
          )}
        />
      </div>
    </StudyPanel>
  );
}

function Consequence({ figures, problem }: GridFinding): VNode {
  if (!figures) {
    return (
      <span class="failure message">
        <Icon shape={CircleAlert} />
        {problem}
      </span>
    );
  }
  const { lost, dark, actions, maxLoading, minVoltage, breaksLimits, isProved } = figures;
  const details = [
    actions > 0 ? count(actions, "action") : "no action",
    maxLoading > 0 && percent(maxLoading),
    minVoltage > 0 && voltage(minVoltage),
    breaksLimits && "beyond limits",
    !isProved && "best found",
  ];
  return (
    <>
      {dark > 0 ? (
        <span class="failure">
          <Icon shape={CircleAlert} />
          {power(dark)} stays dark
        </span>
      ) : (
        <span>{lost > 0 ? `${power(lost)} restored` : "No supply is lost"}</span>
      )}
      <small>{dotted(details)}</small>
    </>
  );
}
