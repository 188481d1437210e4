import type { VNode } from "preact";
import { percentScaler } from "../model/decimal.ts";
import { MAX_DEMAND_PERCENT } from "../model/project.ts";
import { amount, nameOf } from "../model/words.ts";
import { anyProject, level, toggleFailure } from "../state/project.ts";
import { Chip, Section, Slider } from "./controls.tsx";
import { NodePicker } from "./NodePicker.tsx";
import { markWith } from "./parts.tsx";

interface Props {
  /** At 100%. */
  totalDemand: number;
  failLabel: string;
  /** A further change that is in force. */
  chip?: VNode | undefined;
}

export function WhatIf({ totalDemand, failLabel, chip }: Props): VNode {
  const { demandPercent, lost, unit } = anyProject.value;
  const { change } = level.value;
  const failed = lost.flatMap((id) => markWith(id) ?? []);
  return (
    <Section title="What if">
      <Slider
        label="Total demand"
        min={0}
        max={MAX_DEMAND_PERCENT}
        value={demandPercent}
        text={`${amount(percentScaler(demandPercent)(totalDemand), unit)} · ${demandPercent}%`}
        onInput={(value, gesture) => change({ demandPercent: value }, gesture)}
      />
      <NodePicker
        label={failLabel}
        accepts={(node) => node.shape !== "sink" && !lost.includes(node.id)}
        onPick={toggleFailure}
      />
      {(failed.length > 0 || chip || demandPercent !== 100) && (
        <div class="chips">
          {demandPercent !== 100 && (
            <Chip text={`Demand ${demandPercent}%`} clear={() => change({ demandPercent: 100 })} />
          )}
          {chip}
          {failed.map((node) => (
            <Chip key={node.id} text={`${nameOf(node)} failed`} clear={() => toggleFailure(node.id)} />
          ))}
        </div>
      )}
    </Section>
  );
}
