import { ChevronDown, ChevronUp } from "lucide";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { level } from "../state/project.ts";
import type { Study } from "../state/study.ts";
import { Button, Icon } from "./controls.tsx";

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

interface Props<Row> {
  name: string;
  study: Study<Row>;
  /** The study runs again when one of these changes. */
  inputs: unknown[];
  summary: string;
  tools?: ComponentChildren;
  children: ComponentChildren;
}

/** Runs a study while it is on show. */
export function StudyPanel<Row>({ name, study, inputs, summary, tools, children }: Props<Row>): VNode {
  useLayoutEffect(() => {
    study.update(inputs);
    return study.stop;
  }, inputs);
  const [done, total, status] = [study.rows.value.length, study.total.value, study.status.value];
  return (
    <section class="study" aria-label={name} aria-busy={status === "running"}>
      <div class="study-head">
        <p>
          {status === "done" ? summary : `${status === "stopped" ? "Stopped at" : "Solved"} ${done} of ${total || "…"}`}
        </p>
        {status === "running" && <progress value={done} max={total || 1} aria-label="Progress" />}
        {status === "running" && <Button onClick={study.stop}>Stop</Button>}
        {status === "stopped" && <Button onClick={study.start}>Run again</Button>}
        {tools}
      </div>
      {study.error.value ? (
        <p class="refusal message" role="alert">
          {study.error.value}
        </p>
      ) : (
        children
      )}
    </section>
  );
}
