import { worstFirst } from "gridbalance/report";
import { CircleAlert } from "lucide";
import type { ComponentChildren, VNode } from "preact";
import type { Ranked } from "../model/project.ts";
import { anyProject, level } from "../state/project.ts";
import type { Study } from "../state/study.ts";
import { reveal } from "../state/view.ts";
import { Icon, Rows } from "./controls.tsx";
import { Glyph, markWith, nameFor } from "./parts.tsx";
import { StudyPanel } from "./Studies.tsx";

interface Props<Row> {
  study: Study<Row>;
  inputs: unknown[];
  summary: string;
  look?: string;
  consequence: (row: Row) => VNode;
}

/** Lists outages, worst first. A row's name is the id of what is lost. */
export function OutageRanking<Row extends Ranked>({ look = "outages", consequence, ...panel }: Props<Row>): VNode {
  const rows = panel.study.rows.value.toSorted((a, b) => worstFirst(a, b) || a.index - b.index);
  const row = (outage: Row): VNode => (
    <OutageRow key={outage.name} id={outage.name}>
      {consequence(outage)}
    </OutageRow>
  );
  return (
    <StudyPanel name="Outage ranking" {...panel}>
      <div class={look}>
        <Rows items={rows} first={50} row={row} />
      </div>
    </StudyPanel>
  );
}

/** A click shows the outage, and another ends it. */
function OutageRow({ id, children }: { id: string; children: ComponentChildren }): VNode {
  const { lost } = anyProject.value;
  const isShown = lost.length === 1 && lost[0] === id;
  const toggle = (): void => {
    level.value.change({ lost: isShown ? [] : [id] });
    reveal([id]);
  };
  return (
    <li>
      <button type="button" class="row outage" aria-pressed={isShown} onClick={toggle}>
        <Glyph type={markWith(id)?.shape ?? "switch"} />
        <span class="name">{nameFor(id)}</span>
        {children}
      </button>
    </li>
  );
}

export function Failure({ text }: { text: string }): VNode {
  return (
    <span class="failure message">
      <Icon shape={CircleAlert} />
      {text}
    </span>
  );
}
