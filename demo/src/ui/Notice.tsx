import type { ReadOptions } from "gridbalance/formats";
import { X } from "lucide";
import type { VNode } from "preact";
import { notice, type Rereading } from "../state/notice.ts";
import { AmountField, Button, IconButton, Rows } from "./controls.tsx";

export function Notice(): VNode | null {
  if (!notice.value) return null;
  const { tone, title, details = [], link, again } = notice.value;
  const dismiss = (): void => {
    notice.value = undefined;
  };
  return (
    <div class={`section notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <div class="card-head">
        <p class="message">
          <b>{title}</b>
        </p>
        <IconButton label="Dismiss" shape={X} onClick={dismiss} />
      </div>
      <Rows key={title} items={details} first={2} row={(detail) => <li class="message">{detail}</li>} />
      {link && (
        <input type="text" readOnly aria-label="Link" value={link} onFocus={(event) => event.currentTarget.select()} />
      )}
      {again?.offers === "grid" && <GridOptions {...again} />}
      {again?.offers === "decimal" && (
        <div class="buttons">
          <Button onClick={() => again.read({ decimal: "comma" })}>Decimal comma</Button>
          <Button onClick={() => again.read({ decimal: "point" })}>Decimal point</Button>
        </div>
      )}
    </div>
  );
}

function GridOptions({ options: { generators = "net", sourceCapacity }, read }: Rereading): VNode {
  return (
    <details>
      <summary>Read it again another way</summary>
      <div class="stack">
        <label class="field">
          Static generators
          <select
            value={generators}
            onChange={(event) => read({ generators: event.currentTarget.value as ReadOptions["generators"] })}
          >
            <option value="net">Lower demand</option>
            <option value="sources">Are sources</option>
            <option value="ignore">Are ignored</option>
          </select>
        </label>
        <AmountField
          label="Source capacity (MW)"
          placeholder="From the file"
          positive
          value={sourceCapacity}
          onChange={(value) => read({ sourceCapacity: value })}
        />
      </div>
    </details>
  );
}
