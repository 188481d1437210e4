import { createStore, get, promisifyRequest } from "idb-keyval";
import { messageOf } from "../shared/model/words.ts";
import { type MenuItem, saver } from "../shared/state/download.ts";
import { notice } from "../shared/state/notice.ts";
import { open } from "../shared/state/project.ts";
import { withStorage } from "../shared/state/view.ts";
import { fromFragment, LINK_PREFIX, SAFE_LINK_LENGTH, toFragment } from "./link.ts";
import type { Project } from "./project.ts";
import { project } from "./state.ts";
import { deserialize, serialize } from "./stored.ts";

const KEY = "gridbalance.project";
const SAVE_DELAY_MS = 250;
const store = createStore("keyval-store", "keyval");

/**
 * The project is kept twice. Session storage is written at once, even as the page closes, and belongs to one tab.
 * IndexedDB outlives the tab, and holds networks of any size.
 */
export async function savedProject(): Promise<Project | undefined> {
  const text =
    withStorage(() => sessionStorage.getItem(KEY)) ?? (await withStorage(() => get(KEY, store).catch(() => {})));
  try {
    return typeof text === "string" ? deserialize(text) : undefined;
  } catch (error) {
    const details = ["It stays in this browser until you make a change here."];
    notice.value = { tone: "error", title: `Your saved work cannot be opened: ${messageOf(error)}.`, details };
  }
}

export function keepSaved(): void {
  let saved = project.peek();
  /** The last project that a reload would find. */
  let safe = saved;
  let timer = 0;
  const save = async (): Promise<void> => {
    if (saved === project.peek()) return;
    const mine = project.peek();
    saved = mine;
    const text = serialize(mine);
    const inTab = withStorage(() => {
      sessionStorage.removeItem(KEY);
      sessionStorage.setItem(KEY, text);
      return true;
    });
    if (inTab) safe = mine;
    try {
      await keep(text);
      if (saved === mine) safe = mine;
    } catch {
      if (!inTab)
        notice.value = { tone: "warning", title: "This browser keeps no edits. Save the project before you leave." };
    }
  };
  project.subscribe(() => {
    clearTimeout(timer);
    timer = window.setTimeout(save, SAVE_DELAY_MS);
  });
  addEventListener("beforeunload", (event) => {
    void save();
    // A write to IndexedDB may not outlive the page, so the browser asks first.
    if (safe !== project.peek()) event.preventDefault();
  });
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);
}

/** Commits at once. Left to itself, a transaction waits for an event that a closing page never gets. */
function keep(text: string): Promise<void> {
  return store("readwrite", (values) => {
    values.put(text, KEY);
    values.transaction.commit();
    return promisifyRequest(values.transaction);
  });
}

export async function openLink(): Promise<void> {
  const fragment = location.hash;
  if (!fragment.startsWith(LINK_PREFIX)) return;
  // Left in the address, the link would win over later edits at the next reload.
  history.replaceState(null, "", location.pathname + location.search);
  try {
    open(await fromFragment(fragment));
  } catch (error) {
    notice.value = { tone: "error", title: `That link cannot be opened: ${messageOf(error)}.` };
  }
}

export async function share(): Promise<void> {
  const fragment = await toFragment(project.peek());
  const subject = project.peek().level;
  if (!fragment) {
    const details = ["Save the project, and send that file. It opens on this page with your settings."];
    notice.value = { tone: "warning", title: `This ${subject} is too large for a link.`, details };
    return;
  }
  const link = new URL(fragment, location.href).href;
  const copied = await navigator.clipboard?.writeText(link).then(
    () => true,
    () => false,
  );
  const details = [`It holds the ${subject} and your settings. Nothing is uploaded.`];
  if (link.length > SAFE_LINK_LENGTH)
    details.push("It is long, and a mail program may cut it. A saved project is safer.");
  notice.value = { tone: "info", title: copied ? "Link copied." : "Copy this link.", details, link };
}

export const projectDownload: MenuItem = {
  name: "Project (JSON)",
  about: "With your settings, to open here again",
  choose: saver("-project.json", "application/json", () => serialize(project.peek())),
};
