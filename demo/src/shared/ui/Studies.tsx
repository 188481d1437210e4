import { ChevronDown, ChevronUp } from "lucide";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { level } from "../state/project.ts";
import { Icon } from "./controls.tsx";

export function Studies(): VNode {
  const [title, setTitle] = useState<string>();
  const { studies } = level.value;
  const current = studies.find((study) => study.title === title);
  return (
    <section class="studies" aria-label="Studies">
      <div class="tabs">
        {studies.map((study) => (
          <button
            key={study.title}
            type="button"
            class="plain"
            aria-expanded={study === current}
            onClick={() => setTitle(study === current ? undefined : study.title)}
          >
            <Icon shape={study.icon} />
            {study.title}
            <Icon shape={study === current ? ChevronDown : ChevronUp} />
          </button>
        ))}
      </div>
      {current && <current.Panel />}
    </section>
  );
}
