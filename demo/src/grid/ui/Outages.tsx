import { plural } from "gridbalance/report";
import type { VNode } from "preact";
import { Failure, OutageRanking } from "../../shared/ui/OutageRanking.tsx";
import { outages } from "../state/outages.ts";
import { project } from "../state/project.ts";

export function Outages(): VNode {
  const { grid, settings, demandPercent } = project.value;
  const findings = outages.rows.value;
  const restored = findings.filter(({ isSupplied }) => isSupplied).length;
  return (
    <OutageRanking
      study={outages}
      inputs={[grid, demandPercent, JSON.stringify({ ...settings, objective: undefined })]}
      summary={`A plan supplies everyone in ${restored} of ${plural(findings.length, "single outage")}. Worst first, with the highest loading and lowest voltage after it:`}
      look="outages of-grid"
      consequence={({ isSupplied, words, details }) => (
        <>
          {isSupplied ? <span>{words}</span> : <Failure text={words} />}
          {details && <small>{details}</small>}
        </>
      )}
    />
  );
}
