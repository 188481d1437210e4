import { computed } from "@preact/signals";
import Big from "big.js";
import { demandOf, tidySum } from "gridbalance/report";
import type { VNode } from "preact";
import { Chip, Choice, ObjectiveChoice, Section } from "../../shared/ui/controls.tsx";
import { UtilizationSlider } from "../../shared/ui/parts.tsx";
import { WhatIf } from "../../shared/ui/WhatIf.tsx";
import { studiedNetwork } from "../model/what-if.ts";
import { objectives } from "../model/words.ts";
import { change, changeSettings, network, project } from "../state/project.ts";

const EPSILONS = [0, 0.000001, 0.0001, 0.001, 0.01, 0.05];

const moment = computed(() => project.value.moment);
const totalDemand = computed(() => {
  const { nodes } = studiedNetwork({ network: network.value, moment: moment.value, demandPercent: 100, lost: [] });
  return tidySum(nodes.map(demandOf));
});

export function Question(): VNode {
  const chip = moment.value && <Chip text={`At ${moment.value.name}`} clear={() => change({ moment: undefined })} />;
  return (
    <>
      <WhatIf totalDemand={totalDemand.value} failLabel="Fail a source or switch" chip={chip} />
      <Goal />
      <Rules />
      <p class="section hint">
        The model balances power only: it has no voltages, losses or reactive power. It all runs in this browser.
      </p>
    </>
  );
}

function Goal(): VNode {
  const { objective, epsilon } = project.value.settings;
  const isApproximate = objective === "max-min-load" || objective === "min-load-reserve";
  const within = (value: number): string =>
    value === 0
      ? "Exact (may be slow)"
      : `Within ${new Big(value).times(100)}${objective === "max-min-load" ? "%" : " points"}`;
  return (
    <Section title="Goal">
      <ObjectiveChoice
        value={objective}
        options={objectives}
        onChange={(value) => changeSettings({ objective: value })}
      />
      {isApproximate && (
        <label class="field">
          Tolerance
          <select value={epsilon} onChange={(event) => changeSettings({ epsilon: Number(event.currentTarget.value) })}>
            {[...new Set([...EPSILONS, epsilon])].map((value) => (
              <option key={value} value={value}>
                {within(value)}
              </option>
            ))}
          </select>
        </label>
      )}
    </Section>
  );
}

function Rules(): VNode {
  const { sharing, ties, utilization } = project.value.settings;
  return (
    <Section title="Rules">
      <Choice
        legend="Supplies per node"
        value={sharing}
        options={{
          equal: { title: "Shared equally", hint: "A node may draw from several sides." },
          none: { title: "Only one", hint: "Radial operation, as most grids are run." },
        }}
        onChange={(value) => changeSettings({ sharing: value })}
      />
      <Choice
        legend="Open ties"
        value={ties}
        options={{
          keep: { title: "Stay open", hint: "It may open switches, but closes no tie." },
          choose: { title: "May move", hint: "Any switch may open or close." },
        }}
        onChange={(value) => changeSettings({ ties: value })}
      />
      <UtilizationSlider value={utilization} max={1} change={changeSettings} />
    </Section>
  );
}
