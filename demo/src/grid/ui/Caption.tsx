import { brokenLimits } from "gridbalance/report";
import type { VNode } from "preact";
import { palette } from "../../shared/state/view.ts";
import { Legend } from "../../shared/ui/Legend.tsx";
import { scene, stage } from "../state/stage.ts";
import { Stepper } from "./Steps.tsx";

const SYMBOLS = { source: "source", transformer: "transformer", sink: "bus", open: "open" };

export function Caption(): VNode {
  const { troubleWash, darkWash } = palette.value;
  // The key covers the plan's start too, so that it does not move the buttons above it from step to step.
  const violations = stage.value ? [...stage.value.before.violations, ...stage.value.flow.violations] : [];
  const isDark = violations.some(({ kind }) => kind === "unsupplied") || scene.value.nodes.some(({ dark }) => dark);
  return (
    <>
      {stage.value && <Stepper {...stage.value} />}
      <Legend symbols={SYMBOLS} areas="One colour for each transformer or source.">
        {brokenLimits({ violations }).length > 0 && <Wash colour={troubleWash} words="violation" />}
        {isDark && <Wash colour={darkWash} words="dark" />}
      </Legend>
    </>
  );
}

function Wash({ colour, words }: { colour: string; words: string }): VNode {
  return (
    <li>
      <i class="wash" style={{ background: colour }} />
      {words}
    </li>
  );
}
