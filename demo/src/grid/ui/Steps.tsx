import type { Plan } from "gridbalance";
import { plural, reword } from "gridbalance/report";
import { ChevronFirst, ChevronLast, ChevronLeft, ChevronRight } from "lucide";
import type { VNode } from "preact";
import { dotted, percent, verbOf } from "../../shared/model/words.ts";
import { IconButton, Rows, Section } from "../../shared/ui/controls.tsx";
import { Glyph } from "../../shared/ui/parts.tsx";
import type { Stage } from "../model/outcome.ts";
import { branchName, power, stepName, switchNames, voltage } from "../model/words.ts";
import { drawing, terms } from "../state/project.ts";
import { goToStep, moveBySteps } from "../state/stage.ts";

export function Steps({ plan, done, isPicked }: Stage & { plan: Plan }): VNode {
  return (
    <Section title="Steps, in order">
      <Rows
        items={[...plan.actions.entries()]}
        first={12}
        row={([index, step]) => {
          const branch = branchName(drawing.value, step.id);
          const switches = switchNames(drawing.value, step).join(" and ");
          return (
            <li key={index}>
              <button
                type="button"
                class="row step"
                aria-current={isPicked && done === index + 1 ? "step" : undefined}
                onClick={() => goToStep(index + 1)}
              >
                <small>{index + 1}</small>
                <Glyph type={step.action === "open" ? "open" : "switch"} />
                <b>{verbOf(step.action)}</b>
                <span class="message">
                  {switches || branch} {switches && switches !== branch && <small>on {branch}</small>}
                </span>
                {step.violation && <small class="breach">{reword(step.violation, terms.value)}</small>}
              </button>
            </li>
          );
        }}
      />
      <p class="hint">Protection, and the currents of a briefly closed loop, are not checked.</p>
    </Section>
  );
}

/** Says which state the picture shows, and moves through the plan. */
export function Stepper({ plan, done, flow, isPicked }: Stage): VNode | null {
  if (!plan?.actions[0]) return null;
  const total = plan.actions.length;
  const isLast = done === total;
  const figures = [
    flow.maxLoading > 0 && `highest loading ${percent(flow.maxLoading)}`,
    flow.minVoltage > 0 && `lowest ${voltage(flow.minVoltage)}`,
    flow.unsupplied > 0 && `${power(flow.unsupplied)} dark`,
    !flow.radial && "a loop is closed",
  ];
  return (
    <fieldset class="stepper" aria-label="Step through the plan">
      <IconButton label="Before the plan" shape={ChevronFirst} disabled={done === 0} onClick={() => goToStep(0)} />
      <IconButton label="Previous step" shape={ChevronLeft} disabled={done === 0} onClick={() => moveBySteps(-1)} />
      <IconButton label="Next step" shape={ChevronRight} disabled={isLast} onClick={() => moveBySteps(1)} />
      <IconButton label="After the plan" shape={ChevronLast} disabled={isLast} onClick={() => goToStep(total)} />
      <p aria-live="polite">
        <b>{stageWords(plan, done, isPicked)}</b>{" "}
        <small>{flow.converged ? dotted(figures) : "The power flow does not converge"}</small>
      </p>
    </fieldset>
  );
}

function stageWords({ actions }: Plan, done: number, isPicked: boolean): string {
  if (done === 0) return "Before the plan";
  if (!isPicked) return `After ${plural(done, "step")}`;
  const step = actions[done - 1];
  return `Step ${done} of ${actions.length}: ${verbOf(step.action)} ${stepName(drawing.value, step)}`;
}
