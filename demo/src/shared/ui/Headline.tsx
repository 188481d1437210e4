import { BadgeCheck, CircleAlert, Timer } from "lucide";
import type { ComponentChildren, VNode } from "preact";
import { Icon } from "./controls.tsx";

interface Props {
  label: string;
  figure?: string;
  words?: string;
  before?: string;
  children?: ComponentChildren;
}

/** Longer figures are set smaller, so that before and after share a line. */
const ROOM = 12;

export function Headline({ label, figure = "", words, before = "", children }: Props): VNode {
  return (
    <div class="headline">
      <h2>{label}</h2>
      {children}
      <p class={words ? "big words" : before.length + figure.length > ROOM ? "big long" : "big"}>
        {before && (
          <span class="before">
            {before}
            <span class="unseen"> as stored</span> →{" "}
          </span>
        )}
        <strong>{words ?? figure}</strong>
      </p>
    </div>
  );
}

const ICONS = { good: BadgeCheck, open: Timer, bad: CircleAlert };

export function Badge({ tone, children }: { tone: keyof typeof ICONS; children: ComponentChildren }): VNode {
  return (
    <span class={`badge ${tone}`}>
      <Icon shape={ICONS[tone]} />
      {children}
    </span>
  );
}
