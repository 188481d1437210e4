import type { VNode } from "preact";
import { Choice, Section } from "../shared/ui/controls.tsx";
import { chooseLevel } from "./paper-model.ts";
import { gridOf } from "./project.ts";
import { project } from "./state.ts";

export function ModelChoice(): VNode | null {
  if (!gridOf(project.value)) return null;
  return (
    <Section title="Model">
      <Choice
        legend="Model"
        hideLegend
        look="segments"
        value={project.value.level}
        options={[
          { value: "grid", title: "Power flow" },
          { value: "network", title: "The paper's" },
        ]}
        onChange={chooseLevel}
      />
    </Section>
  );
}
