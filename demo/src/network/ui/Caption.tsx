import type { VNode } from "preact";
import { Legend } from "../../shared/ui/Legend.tsx";
import { answerOf } from "../model/outcome.ts";
import { shown } from "../state/scene.ts";

export function Caption(): VNode {
  return (
    <Legend
      symbols={{ source: "source", switch: "switch", open: "open", sink: "sink" }}
      areas="One colour for each source; grey has several, or none."
    >
      {answerOf(shown.value)?.actions?.[0] && (
        <li>
          <svg class="glyph open" viewBox="0 0 14 14" aria-hidden="true">
            <circle cx="7" cy="7" r="6.2" />
            <circle cx="7" cy="7" r="2.5" />
          </svg>
          action
        </li>
      )}
    </Legend>
  );
}
