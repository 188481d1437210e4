import { ChartLine, ChevronDown, ChevronUp, Columns3, ZapOff } from "lucide";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Comparison } from "./Comparison.tsx";
import { Icon } from "./controls.tsx";
import { Outages } from "./Outages.tsx";
import { Profile } from "./Profile.tsx";

const STUDIES = [
  { title: "Compare goals", icon: Columns3, Panel: Comparison },
  { title: "Rank outages", icon: ZapOff, Panel: Outages },
  { title: "Run a day", icon: ChartLine, Panel: Profile },
];

export function Studies(): VNode {
  const [current, setCurrent] = useState<(typeof STUDIES)[number]>();
  return (
    <section class="studies" aria-label="Studies">
      <div class="tabs">
        {STUDIES.map((study) => (
          <button
            key={study.title}
            type="button"
            class="plain"
            aria-expanded={study === current}
            onClick={() => setCurrent(study === current ? undefined : study)}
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
