import type { Answer, Flows } from "gridbalance";
import type { VNode } from "preact";
import { verbOf } from "../../shared/model/words.ts";
import type { EdgeState, NodeState } from "../../shared/picture/scene.ts";
import { colours } from "../../shared/state/project.ts";
import { show } from "../../shared/state/view.ts";
import { Button, Rows, RowsSection, Section } from "../../shared/ui/controls.tsx";
import { Glyph, LoadRow, NodeLinks, nameFor } from "../../shared/ui/parts.tsx";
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
  const { layout, nodes } = scene.value;
  const row = ({ id }: { id: string }): VNode => {
    const place = layout.placeOf.get(id) as number;
    return <LoadRow key={id} state={nodes[place]} before={stored.get(id)} colour={colours.value.nodes[place]} />;
  };
  return <RowsSection title="Sources" items={flows.sources.toSorted((a, b) => b.load - a.load)} first={11} row={row} />;
}

function Actions({ answer: { actions = [], before } }: { answer: Answer }): VNode {
  const summary = `${actions.length} from the stored state${before?.feasible ? "" : " (not feasible)"}, in no set order.`;
  return (
    <Section title="Switching actions">
      <p class="hint">{actions.length > 0 ? summary : "None: keep the stored state."}</p>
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
      <NodeLinks ids={open.slice(0, OPEN_SWITCHES).map(({ id }) => id)} />
      {open.length > OPEN_SWITCHES && (
        <p class="hint">And {open.length - OPEN_SWITCHES} more, listed in the saved result.</p>
      )}
    </Section>
  );
}

function Tightest(): VNode {
  const { nodes, edges } = scene.value;
  const top: (NodeState | EdgeState)[] = [];
  for (const state of [...nodes.filter(({ shape }) => shape === "switch"), ...edges]) {
    if (!(state.loading > (top[TIGHTEST - 1]?.loading ?? 0))) continue;
    top.push(state);
    top.sort((a, b) => b.loading - a.loading).splice(TIGHTEST);
  }
  const row = (state: NodeState | EdgeState): VNode => <LoadRow state={state} />;
  return <RowsSection title="Tightest switches and lines" items={top} first={TIGHTEST} row={row} />;
}
