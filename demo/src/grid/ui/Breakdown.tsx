import type { DarkPart, PowerFlow } from "gridbalance";
import { brokenLimits, plural, reword } from "gridbalance/report";
import type { VNode } from "preact";
import { nameOf, percent } from "../../shared/model/words.ts";
import { colours } from "../../shared/state/project.ts";
import { reveal, show } from "../../shared/state/view.ts";
import { Rows, Section } from "../../shared/ui/controls.tsx";
import { LoadRow, ViolationRow } from "../../shared/ui/parts.tsx";
import { placeOfViolation } from "../model/drawing.ts";
import { power } from "../model/words.ts";
import { drawing, terms } from "../state/project.ts";
import { scene, stage } from "../state/stage.ts";
import { Steps } from "./Steps.tsx";

/** The plan's steps, and the details of the state that the picture shows. */
export function Breakdown(): VNode | null {
  if (!stage.value) return null;
  const { plan, before, flow, done } = stage.value;
  const dark = plan?.restoration?.dark ?? [];
  const when = !plan?.actions.length
    ? ""
    : done === 0
      ? ", before"
      : done < plan.actions.length
        ? `, at step ${done}`
        : ", after";
  const earlier = done > 0 ? before : undefined;
  return (
    <>
      {plan && plan.actions.length > 0 && <Steps plan={plan} stage={stage.value} />}
      {dark.length > 0 && <DarkParts parts={dark} />}
      <Violations title={`Limits broken${when}`} flow={flow} />
      <Busiest title={`Supply${when}`} before={earlier} lines={false} />
      <Busiest title={`Busiest lines${when}`} before={earlier} lines />
    </>
  );
}

function DarkParts({ parts }: { parts: DarkPart[] }): VNode {
  const { elements, busPlace } = drawing.value;
  const nodeId = (bus: string): string => elements[busPlace.get(bus) as number].id;
  return (
    <Section title="Left dark">
      <Rows
        items={parts}
        first={3}
        row={(part) => <ViolationRow text={reword(part, terms.value)} onClick={() => reveal(part.buses.map(nodeId))} />}
      />
    </Section>
  );
}

function Violations({ title, flow }: { title: string; flow: PowerFlow }): VNode | null {
  const violations = brokenLimits(flow);
  if (violations.length === 0) return null;
  return (
    <Section title={title}>
      {violations.length > 3 && <p class="hint">{plural(violations.length, "violation")}, worst first.</p>}
      <Rows
        items={violations}
        first={3}
        row={(violation) => {
          const node = drawing.value.elements[placeOfViolation(drawing.value, violation) ?? -1];
          const text = reword(violation, terms.value);
          return <ViolationRow text={text} onClick={() => node && show({ kind: "node", id: node.id })} />;
        }}
      />
    </Section>
  );
}

interface BusiestProps {
  title: string;
  before: PowerFlow | undefined;
  /** Lines, or else transformers and sources. */
  lines: boolean;
}

function Busiest({ title, before, lines }: BusiestProps): VNode | null {
  const { nodes } = scene.value;
  const places = [...nodes.keys()]
    .filter((place) => nodes[place].loading >= 0 && !nodes[place].failed && (nodes[place].shape === "line") === lines)
    .sort((a, b) => nodes[b].loading - nodes[a].loading);
  if (places.length === 0) return null;
  return (
    <Section title={title}>
      <Rows
        items={places}
        first={lines ? 5 : 8}
        row={(place) => {
          const { id, loading, flow } = nodes[place];
          const { kind, index } = drawing.value.elements[place];
          const stored = (kind === "source" ? before?.sources : before?.branches)?.[index].loading ?? undefined;
          return (
            <LoadRow
              key={id}
              name={nameOf(nodes[place])}
              target={{ kind: "node", id }}
              load={loading}
              before={stored}
              detail={stored === undefined ? power(flow) : `${percent(stored)} →`}
              colour={colours.value.by === "area" ? colours.value.nodes[place] : undefined}
            />
          );
        }}
      />
    </Section>
  );
}
