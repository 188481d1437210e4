import type { DarkPart, GridViolation, PowerFlow } from "gridbalance";
import { brokenLimits, plural, reword } from "gridbalance/report";
import type { VNode } from "preact";
import { colours } from "../../shared/state/project.ts";
import { reveal, show } from "../../shared/state/view.ts";
import { RowsSection } from "../../shared/ui/controls.tsx";
import { LoadRow, ViolationRow } from "../../shared/ui/parts.tsx";
import { placeOfViolation } from "../model/drawing.ts";
import { drawing, terms } from "../state/project.ts";
import { scene, stage } from "../state/stage.ts";
import { Steps } from "./Steps.tsx";

/** The plan's steps, and the details of the state that the picture shows. */
export function Breakdown(): VNode | null {
  if (!stage.value) return null;
  const { plan, before, flow, done } = stage.value;
  const when = plan?.actions[0] ? `, ${whenWords(done, plan.actions.length)}` : "";
  const earlier = done > 0 ? before : undefined;
  const violations = brokenLimits(flow);
  const hint = violations.length > 3 ? `${plural(violations.length, "violation")}, worst first.` : "";
  return (
    <>
      {plan?.actions[0] && <Steps {...stage.value} plan={plan} />}
      <RowsSection title="Left dark" items={plan?.restoration?.dark ?? []} first={3} row={darkRow} />
      <RowsSection title={`Limits broken${when}`} hint={hint} items={violations} first={3} row={violationRow} />
      <Busiest title={`Supply${when}`} before={earlier} lines={false} />
      <Busiest title={`Busiest lines${when}`} before={earlier} lines />
    </>
  );
}

function whenWords(done: number, steps: number): string {
  if (done === 0) return "before";
  return done < steps ? `at step ${done}` : "after";
}

function darkRow(part: DarkPart): VNode {
  const { elements, busPlace } = drawing.value;
  const nodeId = (bus: string): string => elements[busPlace.get(bus) as number].id;
  return <ViolationRow text={reword(part, terms.value)} onClick={() => reveal(part.buses.map(nodeId))} />;
}

function violationRow(violation: GridViolation): VNode {
  const node = drawing.value.elements[placeOfViolation(drawing.value, violation) ?? -1];
  const text = reword(violation, terms.value);
  return <ViolationRow text={text} onClick={() => node && show({ kind: "node", id: node.id })} />;
}

/** Lists the `lines`, or else the transformers and sources. */
function Busiest({ title, before, lines }: { title: string; before: PowerFlow | undefined; lines: boolean }): VNode {
  const { nodes } = scene.value;
  const places = [...nodes.keys()]
    .filter((place) => nodes[place].loading >= 0 && !nodes[place].failed && (nodes[place].shape === "line") === lines)
    .sort((a, b) => nodes[b].loading - nodes[a].loading);
  const row = (place: number): VNode => {
    const { kind, index, id } = drawing.value.elements[place];
    const stored = (kind === "source" ? before?.sources : before?.branches)?.[index].loading ?? undefined;
    const colour = colours.value.by === "area" ? colours.value.nodes[place] : undefined;
    return <LoadRow key={id} state={nodes[place]} before={stored} colour={colour} />;
  };
  return <RowsSection title={title} items={places} first={lines ? 5 : 8} row={row} />;
}
