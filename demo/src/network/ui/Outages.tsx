import { CircleAlert } from "lucide";
import type { VNode } from "preact";
import { count, percent } from "../../shared/model/words.ts";
import { Icon, Rows } from "../../shared/ui/controls.tsx";
import { OutageRow } from "../../shared/ui/OutageRow.tsx";
import { Bar } from "../../shared/ui/parts.tsx";
import { StudyPanel } from "../../shared/ui/StudyPanel.tsx";
import { type Finding, failureWords, worstFirst } from "../model/findings.ts";
import { project } from "../state/project.ts";
import { outages } from "../state/studies.ts";

export function Outages(): VNode {
  const { network, demandPercent, moment, settings } = project.value;
  const findings = outages.rows.value.toSorted(worstFirst);
  const survived = findings.filter((finding) => finding.loads).length;
  const ties = settings.ties === "choose" ? "with ties moved" : "with ties left open";
  return (
    <StudyPanel
      name="Outage ranking"
      study={outages}
      inputs={[network, demandPercent, moment, settings.sharing, settings.utilization, settings.ties]}
      summary={`Everyone stays supplied in ${survived} of ${count(findings.length, "single outage")}, ${ties}. Worst first:`}
    >
      <div class="outages">
        <Rows items={findings} first={50} row={(finding) => <Outage key={finding.name} finding={finding} />} />
      </div>
    </StudyPanel>
  );
}

function Outage({ finding }: { finding: Finding }): VNode {
  const { name: id, loads, actions, isProved } = finding;
  return (
    <OutageRow id={id}>
      {loads ? (
        <>
          <Bar load={loads.maxLoad} />
          <span>
            Highest load <b>{percent(loads.maxLoad)}</b>
            <small>
              {actions > 0 && ` after ${count(actions, "action")}`}
              {!isProved && ", best found"}
            </small>
          </span>
        </>
      ) : (
        <span class="failure message">
          <Icon shape={CircleAlert} />
          {failureWords(finding, project.value.unit)}
        </span>
      )}
    </OutageRow>
  );
}
