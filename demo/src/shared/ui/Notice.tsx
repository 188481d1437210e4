import { reword } from "gridbalance/report";
import { X } from "lucide";
import type { VNode } from "preact";
import { readerTerms } from "../model/read-fields.ts";
import { notice } from "../state/notice.ts";
import { IconButton, Rows } from "./controls.tsx";
import { RereadingForm } from "./Rereading.tsx";

export function Notice(): VNode | null {
  if (!notice.value) return null;
  const { tone, title, details = [], link, again } = notice.value;
  const dismiss = (): void => {
    notice.value = undefined;
  };
  return (
    <div class={`section notice ${tone}`} role={tone === "error" || tone === "question" ? "alert" : "status"}>
      <div class="card-head">
        <p class="message">
          <b>{title}</b>
        </p>
        <IconButton label="Dismiss" shape={X} onClick={dismiss} />
      </div>
      <Rows
        key={title}
        items={details}
        first={2}
        row={(detail) => <li class="message">{reword(detail, readerTerms)}</li>}
      />
      {link && (
        <input type="text" readOnly aria-label="Link" value={link} onFocus={(event) => event.currentTarget.select()} />
      )}
      {again && <RereadingForm again={again} />}
    </div>
  );
}
