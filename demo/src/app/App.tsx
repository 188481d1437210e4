import { useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { level, redo, undo } from "../shared/state/project.ts";
import { isStale } from "../shared/state/solving.ts";
import { selection } from "../shared/state/view.ts";
import { Notice } from "../shared/ui/Notice.tsx";
import { Picture } from "../shared/ui/Picture.tsx";
import { Studies } from "../shared/ui/Studies.tsx";
import { Verdict } from "../shared/ui/Verdict.tsx";
import { Header } from "./Header.tsx";
import { openFiles } from "./opening.ts";
import { ModelChoice } from "./PaperModel.tsx";

export function App(): VNode {
  const { Question, Inspector, Breakdown } = level.value;
  const answer = useRef<HTMLDivElement>(null);
  useSignalEffect(() => {
    // A selection's details are near the top. One made from a list in the panel keeps the reader's place.
    if (selection.value && !answer.current?.contains(document.activeElement)) answer.current?.scrollTo(0, 0);
  });
  useEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  return (
    <>
      <Header />
      <main class={isStale.value ? "stale" : undefined}>
        <div class="panel">
          <ModelChoice />
          <Question />
        </div>
        <div class="centre">
          <Picture />
          <Studies />
        </div>
        <div ref={answer} class="panel">
          <Notice />
          <Verdict />
          <Inspector />
          <div class="breakdown" inert={isStale.value}>
            <Breakdown />
          </div>
        </div>
      </main>
      <DropZone />
    </>
  );
}

function onKeyDown(event: KeyboardEvent): void {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
  if (event.defaultPrevented || isTyping || document.querySelector("dialog[open]")) return;
  const key = `${event.ctrlKey || event.metaKey ? "Ctrl+" : ""}${event.key.toLowerCase()}`;
  if (key === "escape") selection.value = undefined;
  if (key === "Ctrl+z") (event.shiftKey ? redo : undo)();
  else if (key === "Ctrl+y") redo();
  else if (key === "/") document.getElementById("find")?.focus();
  else return;
  event.preventDefault();
}

function DropZone(): VNode | null {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type === "drop") void openFiles([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, []);
  if (!isOver) return null;
  return (
    <div class="drop">
      <p>
        <b>Drop to open</b>
        pandapower JSON, MATPOWER, CSV tables, an Excel workbook or gridbalance JSON
      </p>
    </div>
  );
}
