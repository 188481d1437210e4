import { Search } from "lucide";
import type { VNode } from "preact";
import { useId, useState } from "preact/hooks";
import { nameOf } from "../model/words.ts";
import type { Mark } from "../picture/scene.ts";
import { scene } from "../state/project.ts";
import { Icon } from "./controls.tsx";
import { Glyph } from "./parts.tsx";

interface Props {
  label: string;
  id?: string;
  accepts?: (node: Mark) => boolean;
  onPick: (id: string) => void;
}

const SHOWN = 8;

/** Finds a node by its id or label. */
export function NodePicker({ label, id, accepts = () => true, onPick }: Props): VNode {
  const list = useId();
  const [query, setQuery] = useState<string>();
  const [active, setActive] = useState(0);
  const found = query === undefined ? [] : search(scene.value.nodes.filter(accepts), query);
  const ask = (text: string | undefined): void => {
    setQuery(text);
    setActive(0);
  };
  const pick = (node: Mark): void => {
    ask(undefined);
    onPick(node.id);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (step !== undefined && found.length === 0) ask(query ?? "");
    else if (step !== undefined) setActive((active + step) % found.length);
    else if (event.key === "Enter" && found[active]) pick(found[active]);
    else if (event.key === "Escape" && query !== undefined) ask(undefined);
    else return;
    event.preventDefault();
  };
  return (
    <div class="picker">
      <Icon shape={Search} />
      <input
        id={id}
        type="text"
        role="combobox"
        autocomplete="off"
        spellcheck={false}
        placeholder={label}
        aria-label={label}
        aria-autocomplete="list"
        aria-controls={list}
        aria-expanded={found.length > 0}
        aria-activedescendant={found[active] && `${list}-${active}`}
        value={query ?? ""}
        onInput={(event) => ask(event.currentTarget.value)}
        onClick={() => ask(query ?? "")}
        onBlur={() => ask(undefined)}
        onKeyDown={onKeyDown}
      />
      <div id={list} class="options" role="listbox" aria-label="Matches" hidden={found.length === 0}>
        {found.map((node, place) => (
          <div
            key={node.id}
            id={`${list}-${place}`}
            role="option"
            tabIndex={-1}
            aria-selected={place === active}
            onMouseDown={(event) => {
              event.preventDefault();
              pick(node);
            }}
          >
            <Glyph type={node.shape} />
            <span class="name">{nameOf(node)}</span>
            {node.label && <small class="name">{node.id}</small>}
          </div>
        ))}
      </div>
      {query !== undefined && found.length === 0 && (
        <p class="options hint" role="status">
          Nothing matches.
        </p>
      )}
    </div>
  );
}

function fold(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/** Whole names first, then beginnings, then any part; within each, sources and transformers first. */
function search(nodes: Mark[], query: string): Mark[] {
  const wanted = fold(query.trim());
  const ranked: Mark[][] = [[], [], [], [], [], []];
  for (const node of nodes) {
    const names = [node.id, nameOf(node), ...(node.aliases ?? [])].map(fold);
    if (!names.some((name) => name.includes(wanted))) continue;
    const rank = names.includes(wanted) ? 0 : names.some((name) => name.startsWith(wanted)) ? 2 : 4;
    ranked[rank + (["source", "transformer"].includes(node.shape) ? 0 : 1)].push(node);
  }
  return ranked.flat().slice(0, SHOWN);
}
