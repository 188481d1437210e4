import type { Answer, Conflict, Evaluation, Loads } from "gridbalance";
import { figureOf, isAnswer, plural, reword, type Terms } from "gridbalance/report";
import { Hand } from "lucide";
import type { ComponentChildren, VNode } from "preact";
import { percent } from "../../shared/model/words.ts";
import { running, solveProject, stoppedByUser } from "../../shared/state/solving.ts";
import { reveal } from "../../shared/state/view.ts";
import { Button, Facts, Icon, Rows } from "../../shared/ui/controls.tsx";
import { Badge, Headline } from "../../shared/ui/Headline.tsx";
import { NodeLinks, nameFor, ViolationRow } from "../../shared/ui/parts.tsx";
import { flowsOf, type Outcome } from "../model/outcome.ts";
import { objectives, proofWords } from "../model/words.ts";
import { change, changeSettings, project } from "../state/project.ts";
import { shown } from "../state/scene.ts";

const terms: Terms = { id: nameFor, advice: (option) => (option === "ties" ? "let the ties move" : undefined) };

/** `children` stand under a solution's figures. */
export function Statement({ children }: { children?: ComponentChildren }): VNode {
  const outcome = shown.value;
  if (!outcome) return <Headline label="Result" figure="…" />;
  if (outcome.kind === "failed") {
    const isLoop = outcome.nodes.length > 2;
    return (
      <>
        <Headline label="Result" words={isLoop ? "A loop is closed" : "Cannot be solved"} />
        <p class="message">{reword(outcome.error, terms)}</p>
        <Culprits ids={outcome.nodes} />
        {isLoop ? <TieOffer /> : <Button onClick={solveProject}>Try again</Button>}
      </>
    );
  }
  if (outcome.kind === "evaluated") return <Judgement evaluation={outcome.evaluation} loads={flowsOf(outcome)} />;
  const { solution } = outcome;
  const hasTies = outcome.project.network.nodes.some((node) => node.type === "switch" && node.open);
  if (solution.status === "unknown" && running.value) return <Headline label="Result" figure="…" />;
  if (solution.status === "unknown") {
    return (
      <>
        <Headline label="Result" words="No answer" />
        <p>The search stopped before it found a feasible answer, or proved that there is none.</p>
      </>
    );
  }
  return (
    <>
      {isAnswer(solution) ? (
        <Figures answer={solution} outcome={outcome} />
      ) : (
        <Shortfall conflict={solution.conflict} />
      )}
      {children}
      {hasTies && <TieOffer />}
    </>
  );
}

function Figures({ answer, outcome }: { answer: Answer; outcome: Outcome }): VNode {
  const { objective } = outcome.project.settings;
  const { status, proof } = proofWords(answer, objective);
  const isOpen = answer.status === "stopped";
  const before = answer.before && answer.actions?.length ? percent(figureOf(answer.before, objective)) : undefined;
  return (
    <>
      <Headline label={objectives[objective].figure} figure={percent(figureOf(answer, objective))} before={before}>
        <Badge tone={isOpen ? "open" : "good"}>{status}</Badge>
      </Headline>
      <p class="hint">
        {isOpen && stoppedByUser.value && "Stopped. "}
        {proof}
      </p>
      <Spread loads={answer} />
    </>
  );
}

export function Spread({ loads }: { loads: Omit<Loads, "sources"> }): VNode {
  const facts = { Highest: percent(loads.maxLoad), Lowest: percent(loads.minLoad), Spread: percent(loads.loadReserve) };
  return <Facts look="spread" facts={facts} />;
}

function Shortfall({ conflict }: { conflict: Conflict }): VNode {
  return (
    <>
      <Headline label="Result" words="Cannot supply everyone">
        <Badge tone="bad">Proved infeasible</Badge>
      </Headline>
      <p class="message">{reword(conflict, terms)}</p>
      <Culprits ids={conflict.limits} all={conflict.nodes} />
    </>
  );
}

function Culprits({ ids, all = ids }: { ids: string[]; all?: string[] }): VNode | null {
  if (all.length === 0) return null;
  return (
    <NodeLinks ids={[...new Set(ids)].slice(0, 6)}>
      <Button look="link" onClick={() => reveal(all)}>
        Show the {all.length > 1 ? plural(all.length, "node") : "node"}
      </Button>
    </NodeLinks>
  );
}

function Judgement({ evaluation, loads }: { evaluation: Evaluation; loads: Loads | undefined }): VNode {
  const { feasible, violations } = evaluation;
  const { objective } = project.value.settings;
  return (
    <>
      <Headline
        label={feasible ? objectives[objective].figure : "Result"}
        figure={loads && percent(figureOf(loads, objective))}
        words={feasible ? undefined : plural(violations.length, "violation")}
      >
        <span class="badge open">
          <Icon shape={Hand} />
          Set by hand
        </span>
      </Headline>
      {feasible && <p class="hint">Your directions supply everyone within the limits.</p>}
      <Rows
        items={violations}
        first={4}
        row={({ message, nodes }) => <ViolationRow text={reword(message, terms)} onClick={() => reveal(nodes)} />}
      />
      {loads && <Spread loads={loads} />}
      <Button look="primary" onClick={() => change({})}>
        Back to the solver's answer
      </Button>
    </>
  );
}

function TieOffer(): VNode | null {
  if (project.value.settings.ties === "choose") return null;
  return (
    <Button look="primary" onClick={() => changeSettings({ ties: "choose" })}>
      Let it move the ties
    </Button>
  );
}
