import { plural } from "gridbalance/report";
import type { VNode } from "preact";
import { percent } from "../../shared/model/words.ts";
import { Failure, OutageRanking } from "../../shared/ui/OutageRanking.tsx";
import { Bar } from "../../shared/ui/parts.tsx";
import type { Finding } from "../model/findings.ts";
import { project } from "../state/project.ts";
import { outages } from "../state/studies.ts";

export function Outages(): VNode {
  const { network, demandPercent, moment, settings } = project.value;
  const findings = outages.rows.value;
  const survived = findings.filter((finding) => finding.loads).length;
  const ties = settings.ties === "choose" ? "with ties moved" : "with ties left open";
  return (
    <OutageRanking
      study={outages}
      inputs={[network, demandPercent, moment, settings.sharing, settings.utilization, settings.ties]}
      summary={`Everyone stays supplied in ${survived} of ${plural(findings.length, "single outage")}, ${ties}. Worst first:`}
      consequence={consequence}
    />
  );
}

function consequence({ loads, actions, isProved, failure }: Finding): VNode {
  if (!loads) return <Failure text={failure} />;
  return (
    <>
      <Bar load={loads.maxLoad} />
      <span>
        Highest load <b>{percent(loads.maxLoad)}</b>
        <small>
          {actions > 0 && ` after ${plural(actions, "action")}`}
          {!isProved && ", best found"}
        </small>
      </span>
    </>
  );
}
