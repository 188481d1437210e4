import type { ComponentChildren, VNode } from "preact";
import { bandsOf } from "../picture/colours.ts";
import type { Shape } from "../picture/scene.ts";
import { colours, scene } from "../state/project.ts";
import { colourBy, palette } from "../state/view.ts";
import { Choice } from "./controls.tsx";
import { Glyph } from "./parts.tsx";

export function ColourChoice(): VNode {
  const voltage = scene.value.colourings.voltage && { voltage: { title: "Voltage" } };
  const options = { loading: { title: "Loading" }, ...voltage, area: { title: "Supply area" } };
  return (
    <div class="overlay colours">
      <Choice
        legend="Colour by"
        hideLegend
        value={colours.value.by}
        options={options}
        onChange={(by) => {
          colourBy.value = by;
        }}
      />
    </div>
  );
}

interface Props {
  symbols: { [Type in Shape | "open"]?: string };
  /** What the colours of supply areas mean. */
  areas: string;
  /** Further symbols. */
  children: ComponentChildren;
}

export function Legend({ symbols, areas, children }: Props): VNode {
  const { by } = colours.value;
  return (
    <div class="legend">
      <ul aria-label="Symbols">
        {Object.entries(symbols).map(([type, words]) => (
          <li key={type}>
            <Glyph type={type as Shape | "open"} />
            {words}
          </li>
        ))}
        {children}
      </ul>
      {by === "area" ? (
        <p>{areas}</p>
      ) : (
        <ul class="bands" aria-label={by === "voltage" ? "Colours of voltage, per unit" : "Colours of loading"}>
          {bandsOf(colours.value).map(({ words, colour }) => (
            <li key={words} style={{ borderColor: colour }}>
              {words}
            </li>
          ))}
          {by === "loading" && <li style={{ borderColor: palette.value.unrated }}>unrated</li>}
        </ul>
      )}
    </div>
  );
}
