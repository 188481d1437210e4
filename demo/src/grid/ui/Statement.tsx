import type { Plan, PlanNote, Restoration } from "gridbalance";
import { brokenLimits, hasPlan, plural, reword } from "gridbalance/report";
import { CircleAlert, Info } from "lucide";
import type { VNode } from "preact";
import { running, solveProject, stoppedByUser } from "../../shared/state/solving.ts";
import { Button, Icon } from "../../shared/ui/controls.tsx";
import { Badge, Headline } from "../../shared/ui/Headline.tsx";
import { isRestoration, leavesOut, valueBefore } from "../model/tradeoff.ts";
import { goals, planProofWords, power } from "../model/words.ts";
import { shown } from "../state/planning.ts";
import { terms } from "../state/project.ts";
import { FlowFigures } from "./FlowFigures.tsx";

export function Statement(): VNode {
  if (!shown.value) return <Headline label="Result" figure="…" />;
  if (shown.value.kind === "failed") {
    return (
      <>
        <Headline label="Result" words="Cannot be planned" />
        <p class="message">{reword(shown.value.error, terms.value)}</p>
        <Button onClick={solveProject}>Try again</Button>
      </>
    );
  }
  const { before, plan } = shown.value;
  if (!plan) {
    return (
      <>
        <Headline label="Plan" figure="…" />
        <p class="hint">The power flow as stored:</p>
        <FlowFigures before={before} />
      </>
    );
  }
  const { restoration, actions } = plan;
  return (
    <>
      {!hasPlan(plan) ? (
        <NoPlan plan={plan} />
      ) : restoration && isRestoration(plan) ? (
        <Restored plan={plan} restoration={restoration} />
      ) : (
        <Gain plan={plan} />
      )}
      <FlowFigures before={before} after={actions.length > 0 ? plan.after : undefined} />
      <Notes plan={plan} />
    </>
  );
}

function NoPlan({ plan }: { plan: Plan }): VNode {
  return (
    <Headline label="Result" words={plan.status === "infeasible" ? "No plan" : "No plan found"}>
      {plan.status === "infeasible" && <Badge tone="bad">Proved infeasible</Badge>}
    </Headline>
  );
}

function Gain({ plan }: { plan: Plan }): VNode {
  const { objective, value, actions, before, after } = plan;
  const { figure, format } = goals[objective];
  const { status, proof } = planProofWords(plan);
  const isOpen = plan.status === "stopped";
  const earlier = (stored: number | undefined): string | undefined =>
    actions.length > 0 && Number.isFinite(stored) ? format(stored as number) : undefined;
  // An overload that no switching relieves must not hide behind the plan's own, lower figure.
  const isPartial = objective === "min-max-loading" && leavesOut(plan);
  const own = [earlier(valueBefore(plan)), format(value)];
  const [from, to] = isPartial ? [earlier(before.maxLoading), format(after.maxLoading)] : own;
  return (
    <>
      <Headline label={figure} figure={to} before={from}>
        <Status plan={plan} words={status} />
      </Headline>
      <p class="hint">
        {objective !== "min-actions" &&
          (actions.length > 0 ? `With ${plural(actions.length, "action")}. ` : "As stored. ")}
        {isPartial && value > 0 && `Of what switching can relieve: ${own.filter(Boolean).join(" → ")}. `}
        {isOpen && stoppedByUser.value && "Stopped. "}
        {proof}
      </p>
    </>
  );
}

/** The best plan may still break limits, and must not look safe. */
function Status({ plan, words }: { plan: Plan; words: string }): VNode {
  const isOpen = plan.status === "stopped";
  if (isOpen && running.value) return <Badge tone="open">Best so far</Badge>;
  if (brokenLimits(plan.after).length > 0) return <Badge tone="bad">Beyond limits</Badge>;
  return <Badge tone={isOpen ? "open" : "good"}>{words}</Badge>;
}

function Restored({ plan, restoration }: { plan: Plan; restoration: Restoration }): VNode {
  const { before, after, actions } = plan;
  const isWhole = after.unsupplied === 0;
  const proof = restoration.proved
    ? "No plan supplies more under these rules."
    : `A better plan might supply up to ${power(restoration.bound - restoration.supplied)} more.`;
  return (
    <>
      <Headline
        label="Without supply"
        figure={power(after.unsupplied)}
        before={actions.length > 0 ? power(before.unsupplied) : undefined}
      >
        {isWhole && <Badge tone={brokenLimits(after).length > 0 ? "open" : "good"}>All restored</Badge>}
        {!isWhole && (
          <Badge tone="bad">{after.unsupplied < before.unsupplied ? "Partly restored" : "Not restored"}</Badge>
        )}
      </Headline>
      <p class="hint">
        {actions.length > 0 && `With ${plural(actions.length, "action")}. `}
        {isWhole ? planProofWords(plan).proof : proof}
      </p>
    </>
  );
}

function warns({ kind }: PlanNote): boolean {
  return kind === "no-harm" || kind === "unchecked" || kind === "held-back" || kind === "no-plan";
}

function Notes({ plan }: { plan: Plan }): VNode {
  const { notes, before, after, actions } = plan;
  const isWorse = after.maxLoading > before.maxLoading || after.violations.length > before.violations.length;
  return (
    <ul class="notes">
      {!before.radial && actions.length > 0 && (
        <Note
          isWarning={isWorse}
          text="As stored, the grid has a closed loop. A plan is radial, which can cost losses and voltage."
        />
      )}
      {[...notes.filter(warns), ...notes.filter((note) => !warns(note))].map((note) => (
        <Note key={note.message} isWarning={warns(note)} text={reword(note, terms.value)} />
      ))}
    </ul>
  );
}

function Note({ isWarning, text }: { isWarning: boolean; text: string }): VNode {
  return (
    <li class={isWarning ? "warning" : undefined}>
      <Icon shape={isWarning ? CircleAlert : Info} />
      <span class="message">{text}</span>
    </li>
  );
}
