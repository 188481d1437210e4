import { FolderOpen, X } from "lucide";
import { type ComponentChildren, h, type VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { parseAmount } from "../model/decimal.ts";

export type IconShape = [string, Record<string, string | number | undefined>][];

export function Icon({ shape }: { shape: IconShape }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      {shape.map(([tag, attributes]) => h(tag, attributes))}
    </svg>
  );
}

export function IconButton(props: { label: string; shape: IconShape; onClick: () => void; disabled?: boolean }): VNode {
  const { label, shape, ...rest } = props;
  return (
    <button type="button" class="plain square" aria-label={label} title={label} {...rest}>
      <Icon shape={shape} />
    </button>
  );
}

interface ButtonProps {
  onClick: () => void;
  look?: string;
  icon?: IconShape;
  disabled?: boolean;
  children: ComponentChildren;
}

export function Button({ look, icon, children, ...rest }: ButtonProps): VNode {
  return (
    <button type="button" class={look} {...rest}>
      {icon && <Icon shape={icon} />}
      {children}
    </button>
  );
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="section" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

interface ChoiceProps<T extends string> {
  legend: string;
  look?: "cards" | "segments";
  hideLegend?: boolean;
  value: T;
  options: { [Value in T]?: { title: string; hint?: string } };
  onChange: (value: T) => void;
}

export function Choice<T extends string>(props: ChoiceProps<T>): VNode {
  const { legend, look = "segments", hideLegend, value, options, onChange } = props;
  const name = useId();
  const hint = look === "segments" && options[value]?.hint;
  return (
    <fieldset>
      <legend class={hideLegend ? "unseen" : "label"}>{legend}</legend>
      <div class={look}>
        {(Object.keys(options) as T[]).map((option) => (
          <label key={option}>
            <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
            <span>
              {options[option]?.title}
              {look === "cards" && <small>{options[option]?.hint}</small>}
            </span>
          </label>
        ))}
      </div>
      {hint && <p class="hint">{hint}</p>}
    </fieldset>
  );
}

export function ObjectiveChoice<T extends string>(props: Omit<ChoiceProps<T>, "legend">): VNode {
  return <Choice legend="Objective" hideLegend look="cards" {...props} />;
}

interface SliderProps {
  label: string;
  value: number;
  text: string;
  min: number;
  max: number;
  /** `gesture` is the same for all the steps of one drag. */
  onInput: (value: number, gesture: unknown) => void;
}

export function Slider({ label, value, text, min, max, onInput }: SliderProps): VNode {
  const id = useId();
  const gesture = useRef({});
  const endGesture = (): void => {
    gesture.current = {};
  };
  return (
    <div class="slider">
      <label class="label" for={id}>
        {label}
      </label>
      <span class="figure">{text}</span>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        value={value}
        aria-valuetext={text}
        onInput={(event) => onInput(event.currentTarget.valueAsNumber, gesture.current)}
        onPointerDown={endGesture}
        onBlur={endGesture}
      />
    </div>
  );
}

/** What a typed amount must be. */
export interface Demands {
  accepts: (value: number) => boolean;
  words: string;
}

const ANY_AMOUNT: Demands = { accepts: () => true, words: "a number of 0 or more, such as 1250.5" };
export const POSITIVE: Demands = { accepts: (value) => value > 0, words: "a number above 0, such as 1250.5" };

interface AmountProps {
  label: string;
  value: number | undefined;
  /** What an empty field means. Without it, a number is required. */
  placeholder?: string;
  demands?: Demands;
  look?: "narrow";
  onChange: (value: number | undefined) => void;
}

/** Takes effect on Enter or on leaving the field. Bad text changes nothing, and says why. */
export function AmountField({ label, value, placeholder, demands = ANY_AMOUNT, look, onChange }: AmountProps): VNode {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [refused, setRefused] = useState(false);
  useEffect(() => {
    setDraft(undefined);
    setRefused(false);
  }, [value]);
  const commit = (text: string): void => {
    const typed = parseAmount(text);
    const valid = typed === undefined ? placeholder !== undefined && text.trim() === "" : demands.accepts(typed);
    setRefused(!valid);
    if (!valid) return;
    setDraft(undefined);
    if (typed !== value) onChange(typed);
  };
  return (
    <div class={`field ${look ?? ""}`}>
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        inputMode="decimal"
        autocomplete="off"
        value={draft ?? String(value ?? "")}
        placeholder={placeholder}
        aria-invalid={refused}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => commit(event.currentTarget.value)}
      />
      {refused && (
        <p class="refusal" role="alert">
          Type {demands.words}, with no comma.
        </p>
      )}
    </div>
  );
}

export function FileButton(props: {
  multiple?: boolean;
  onBrowse?: () => void;
  onPick: (files: File[]) => void;
  children: ComponentChildren;
}): VNode {
  const input = useRef<HTMLInputElement>(null);
  const picked = (element: HTMLInputElement): void => {
    const files = [...(element.files ?? [])];
    element.value = "";
    if (files.length > 0) props.onPick(files);
  };
  return (
    <>
      <Button icon={FolderOpen} onClick={() => input.current?.click()}>
        {props.children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onClick={props.onBrowse}
        multiple={props.multiple}
        onChange={(event) => picked(event.currentTarget)}
      />
    </>
  );
}

interface RowsProps<T> {
  items: T[];
  first: number;
  row: (item: T) => VNode;
}

/** A section that is left out while it has no rows. */
export function RowsSection<T>({
  title,
  hint,
  ...rows
}: RowsProps<T> & { title: string; hint?: string }): VNode | null {
  if (rows.items.length === 0) return null;
  return (
    <Section title={title}>
      {hint && <p class="hint">{hint}</p>}
      <Rows {...rows} />
    </Section>
  );
}

/** The first rows of a list, and a button for more. */
export function Rows<T>({ items, first, row }: RowsProps<T>): VNode {
  const [limit, setLimit] = useState(first);
  const more = Math.min(items.length - limit, 100);
  return (
    <>
      <ul class="rows">{items.slice(0, limit).map(row)}</ul>
      {more > 0 && (
        <Button look="link" onClick={() => setLimit(limit + more)}>
          Show {more} more{items.length - limit > more && ` of ${(items.length - limit).toLocaleString("en")}`}
        </Button>
      )}
    </>
  );
}

export function Chip({ text, clear }: { text: string; clear: () => void }): VNode {
  return (
    <Button look="chip" onClick={clear}>
      <span class="unseen">Clear: </span>
      <span class="name">{text}</span>
      <Icon shape={X} />
    </Button>
  );
}

/** Names and their values. One that has no value is left out. */
export function Facts({ look, facts }: { look: string; facts: Record<string, string | false> }): VNode {
  const known = Object.entries(facts).filter(([, words]) => words);
  return (
    <dl class={look}>
      {known.map(([name, words]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{words}</dd>
        </div>
      ))}
    </dl>
  );
}
