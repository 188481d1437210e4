import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { READ_FIELDS, type ReadField } from "../model/read-fields.ts";
import type { Rereading } from "../state/notice.ts";
import { AmountField, Button, POSITIVE } from "./controls.tsx";

/** Asks for what the files do not say, and offers to read them another way. */
export function RereadingForm({ again }: { again: Rereading }): VNode {
  const { asks, fields, read, asNetwork } = again;
  return (
    <>
      {asks === "decimal" && (
        <div class="buttons">
          <Button onClick={() => read({ decimal: "comma" })}>Decimal comma</Button>
          <Button onClick={() => read({ decimal: "point" })}>Decimal point</Button>
        </div>
      )}
      {asks && asks !== "decimal" && <Asked key={asks} name={asks} again={again} />}
      {asNetwork && (
        <Button look="link" onClick={asNetwork}>
          Open it without a power flow
        </Button>
      )}
      {fields.length > 0 && (
        <details>
          <summary>Read it again another way</summary>
          <div class="stack">
            {fields.map((name) => (
              <Field key={name} name={name} again={again} blank="From the file" />
            ))}
          </div>
        </details>
      )}
    </>
  );
}

function Asked({ name, again }: { name: ReadField; again: Rereading }): VNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => host.current?.querySelector<HTMLElement>("input, select")?.focus(), []);
  const { takes } = READ_FIELDS[name];
  const isTyped = takes === "text" || "unit" in takes;
  return (
    <div ref={host}>
      <Field name={name} again={again} blank={isTyped ? "Type, then Enter" : "Choose"} />
    </div>
  );
}

function Field({ name, again, blank }: { name: ReadField; again: Rereading; blank: string }): VNode {
  const { label, takes } = READ_FIELDS[name];
  // The page itself sets only plain text and numbers.
  const value = again.options[name] as string | number | undefined;
  const answer = (given: string | number | undefined): void => again.read({ [name]: given || undefined });
  if (takes === "text") {
    return (
      <label class="field wide">
        {label}
        <input
          type="text"
          autocomplete="off"
          spellcheck={false}
          placeholder={blank}
          defaultValue={value ?? ""}
          onChange={(event) => answer(event.currentTarget.value.trim())}
        />
      </label>
    );
  }
  if ("unit" in takes) {
    const amount = value as number | undefined;
    return (
      <AmountField
        label={`${label} (${takes.unit})`}
        placeholder={blank}
        demands={POSITIVE}
        value={amount}
        onChange={answer}
      />
    );
  }
  return (
    <label class="field">
      {label}
      <select value={value ?? ""} onChange={(event) => answer(event.currentTarget.value)}>
        <option value="">{blank}</option>
        {Object.entries(takes.choices).map(([choice, words]) => (
          <option key={choice} value={choice}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}
