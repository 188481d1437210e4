import type { Answer, Flows } from "gridbalance";
import type { VNode } from "preact";
import { nameOf, percent, verbOf } from "../../shared/model/words.ts";
import type { EdgeState, NodeState, Scene } from "../../shared/picture/scene.ts";
import { colours } from "../../shared/state/project.ts";
import { show } from "../../shared/state/view.ts";
import { Button, Rows, Section } from "../../shared/ui/controls.tsx";
import { Glyph, LoadRow, type LoadRowProps, NodeLink, nameFor } from "../../shared/ui/parts.tsx";
import { applyActions } from "../model/edits.ts";
import { answerOf, flowsOf } from "../model/outcome.ts";
import { editNetwork } from "../state/project.ts";
import { scene, shown } from "../state/scene.ts";

const TIGHTEST = 5;
const OPEN_SWITCHES = 24;

export function Breakdown(): VNode | null {
  const flows = flowsOf(shown.value);
  const answer = answerOf(shown.value);
  if (!flows) return null;
  return (
    <>
      <Sources flows={flows} before={answer?.actions?.length ? answer.before : undefined} />
      {answer?.actions ? <Actions answer={answer} /> : <OpenSwitches flows={flows} />}
      <Tightest />
    </>
  );
}

function Sources({ flows, before }: { flows: Flows; before: Answer["before"] }): VNode {
  const stored = new Map(before?.sources.map(({ id, load }) => [id, load]));
  const { layout, words } = scene.value;
  return (
    <Section title="Sources">
      <Rows
        items={flows.sources.toSorted((a, b) => b.load - a.load)}
        first={11}
        row={({ id, load, output }) => (
          <LoadRow
            key={id}
            name={nameFor(id)}
            target={{ kind: "node", id }}
            load={load}
            before={stored.get(id)}
            detail={stored.has(id) ? `${percent(stored.get(id) as number)} →` : words.flow(output)}
            colour={colours.value.nodes[layout.placeOf.get(id) as number]}
          />
        )}
      />
    </Section>
  );
}

function Actions({ answer: { actions = [], before } }: { answer: Answer }): VNode {
  return (
    <Section title="Switching actions">
      {actions.length === 0 && <p class="hint">None: keep the stored state.</p>}
      {actions.length > 0 && (
        <p class="hint">
          {actions.length} from the stored state{before?.feasible ? "" : " (not feasible)"}, in no set order.
        </p>
      )}
      <Rows
        items={actions}
        first={12}
        row={({ id, action }) => (
          <li key={id}>
            <Button look="row" onClick={() => show({ kind: "node", id })}>
              <Glyph type={action === "open" ? "open" : "switch"} />
              <b class="verb">{verbOf(action)}</b> <span class="name">{nameFor(id)}</span>
            </Button>
          </li>
        )}
      />
      {actions.length > 0 && (
        <Button onClick={() => editNetwork((network) => applyActions(network, actions))}>
          Make this the stored state
        </Button>
      )}
    </Section>
  );
}

function OpenSwitches({ flows }: { flows: Flows }): VNode | null {
  const open = flows.switches.filter((state) => state.open);
  if (open.length === 0) return null;
  return (
    <Section title="Open switches">
      <div class="chips">
        {open.slice(0, OPEN_SWITCHES).map(({ id }) => (
          <NodeLink key={id} id={id} />
        ))}
      </div>
      {open.length > OPEN_SWITCHES && (
        <p class="hint">And {open.length - OPEN_SWITCHES} more, listed in the saved result.</p>
      )}
    </Section>
  );
}

function Tightest(): VNode | null {
  const rows = tightest(scene.value);
  if (rows.length === 0) return null;
  return (
    <Section title="Tightest switches and lines">
      <ul class="rows">
        {rows.map((row) => (
          <LoadRow key={row.name} {...row} />
        ))}
      </ul>
    </Section>
  );
}

function tightest({ nodes, edges, words }: Scene): LoadRowProps[] {
  const top: (NodeState | EdgeState)[] = [];
  for (const state of [...nodes.filter(({ shape }) => shape === "switch"), ...edges]) {
    if (!(state.loading > (top[TIGHTEST - 1]?.loading ?? 0))) continue;
    top.push(state);
    top.sort((a, b) => b.loading - a.loading).splice(TIGHTEST);
  }
  return top.map((state) => {
    const figures = { load: state.loading, detail: words.flow(state.flow) };
    if ("id" in state) return { ...figures, name: nameOf(state), target: { kind: "node", id: state.id } };
    const [tail, head] = [nodes[state.tail], nodes[state.head]];
    return {
      ...figures,
      name: `${nameOf(tail)} → ${nameOf(head)}`,
      target: { kind: "edge", from: tail.id, to: head.id },
    };
  });
}
