import type { VNode } from "preact";
import { AmountField, Chip, type Demands, ObjectiveChoice, Section } from "../../shared/ui/controls.tsx";
import { UtilizationSlider } from "../../shared/ui/parts.tsx";
import { WhatIf } from "../../shared/ui/WhatIf.tsx";
import { MAX_UTILIZATION, objectiveOf } from "../model/project.ts";
import { branchName, controlNames, goals } from "../model/words.ts";
import { changeSettings, drawing, project, toggleLock } from "../state/project.ts";
import { Tradeoff } from "./Tradeoff.tsx";

const WHOLE: Demands = { accepts: Number.isSafeInteger, words: "a whole number, such as 4" };

export function Question(): VNode {
  return (
    <>
      <WhatIf totalDemand={drawing.value.totalDemand} failLabel="Fail a line or transformer" />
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
      <ObjectiveChoice
        value={objectiveOf(settings, lost)}
        options={goals}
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

function VoltageLimit({
  name,
  usual,
  ...demands
}: Demands & { name: "minVoltage" | "maxVoltage"; usual: number }): VNode {
  const { grid, settings } = project.value;
  const inFile = new Set(grid.buses.map((bus) => bus[name] ?? usual));
  return (
    <AmountField
      look="narrow"
      label={`${controlNames[name]} (pu)`}
      placeholder={inFile.size === 1 ? String([...inFile][0]) : "As in file"}
      demands={demands}
      value={settings[name]}
      onChange={(value) => changeSettings({ [name]: value })}
    />
  );
}

function Limits(): VNode {
  const { minVoltage = 0.9, maxVoltage = 1.1, utilization, fixed } = project.value.settings;
  const isLow = (value: number): boolean => value > 0 && value < maxVoltage;
  const isHigh = (value: number): boolean => value > minVoltage && value <= 2;
  return (
    <Section title="Limits">
      <VoltageLimit name="minVoltage" usual={0.9} accepts={isLow} words="a voltage below the highest, such as 0.95" />
      <VoltageLimit name="maxVoltage" usual={1.1} accepts={isHigh} words="a voltage above the lowest, such as 1.05" />
      <UtilizationSlider value={utilization} max={MAX_UTILIZATION} change={changeSettings} />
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
