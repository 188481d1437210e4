import type { ComponentChildren, VNode } from "preact";
import { anyProject, level } from "../state/project.ts";
import { reveal } from "../state/view.ts";
import { Glyph, markWith, nameFor } from "./parts.tsx";

/** A click shows the outage, and another ends it. */
export function OutageRow({ id, children }: { id: string; children: ComponentChildren }): VNode {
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
