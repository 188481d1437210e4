import { computed } from "@preact/signals";
import type { PlanObjective } from "gridbalance";
import { tidySum } from "gridbalance/report";
import type { VNode } from "preact";
import { AmountField, Chip, Choice, type Demands, Section } from "../../shared/ui/controls.tsx";
import { UtilizationSlider } from "../../shared/ui/parts.tsx";
import { WhatIf } from "../../shared/ui/WhatIf.tsx";
import { MAX_UTILIZATION } from "../model/project.ts";
import { objectiveOf } from "../model/question.ts";
import { branchName, controlNames, goals } from "../model/words.ts";
import { changeSettings, drawing, project, toggleLock } from "../state/project.ts";
import { Tradeoff } from "./Tradeoff.tsx";

const WHOLE: Demands = { accepts: Number.isSafeInteger, words: "a whole number, such as 4" };

const totalDemand = computed(() =>
  tidySum(drawing.value.elements.map((each) => (each.kind === "bus" ? each.demand : 0))),
);

export function Question(): VNode {
  return (
    <>
      <WhatIf totalDemand={totalDemand.value} failLabel="Fail a line or transformer" />
      <Goal />
      <Limits />
    </>
  );
}

function Goal(): VNode {
  const { settings, lost } = project.value;
  const key = lost.length > 0 ? "outageObjective" : "objective";
  return (
    <Section title={lost.length > 0 ? "Goal, once supply is restored" : "Goal"}>
      <Choice<PlanObjective>
        legend="Objective"
        hideLegend
        look="cards"
        value={objectiveOf(settings, lost)}
        options={Object.entries(goals).map(([value, words]) => ({ ...words, value: value as PlanObjective }))}
        onChange={(value) => changeSettings({ [key]: value })}
      />
      <AmountField
        look="narrow"
        label={controlNames.maxActions}
        placeholder="No limit"
        demands={WHOLE}
        value={settings.maxActions}
        onChange={(maxActions) => changeSettings({ maxActions })}
      />
      <Tradeoff />
    </Section>
  );
}

function Limits(): VNode {
  const { minVoltage, maxVoltage, utilization, fixed } = project.value.settings;
  const fileLimit = (key: "minVoltage" | "maxVoltage", usual: number): string => {
    const limits = new Set(project.value.grid.buses.map((bus) => bus[key] ?? usual));
    return limits.size === 1 ? String([...limits][0]) : "As in file";
  };
  return (
    <Section title="Limits">
      <AmountField
        look="narrow"
        label={`${controlNames.minVoltage} (pu)`}
        placeholder={fileLimit("minVoltage", 0.9)}
        demands={{
          accepts: (value) => value > 0 && value < (maxVoltage ?? 1.1),
          words: "a voltage below the highest, such as 0.95",
        }}
        value={minVoltage}
        onChange={(value) => changeSettings({ minVoltage: value })}
      />
      <AmountField
        look="narrow"
        label={`${controlNames.maxVoltage} (pu)`}
        placeholder={fileLimit("maxVoltage", 1.1)}
        demands={{
          accepts: (value) => value > (minVoltage ?? 0.9) && value <= 2,
          words: "a voltage above the lowest, such as 1.05",
        }}
        value={maxVoltage}
        onChange={(value) => changeSettings({ maxVoltage: value })}
      />
      <UtilizationSlider
        value={utilization}
        max={MAX_UTILIZATION}
        onInput={(value, gesture) => changeSettings({ utilization: value }, gesture)}
      />
      {fixed.length > 0 && (
        <div class="chips">
          {fixed.map((id) => (
            <Chip key={id} text={`${branchName(drawing.value, id)} locked`} clear={() => toggleLock(id)} />
          ))}
        </div>
      )}
    </Section>
  );
}
