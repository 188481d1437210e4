import type { Network, Node } from "gridbalance";
import { ArrowLeft, ArrowLeftRight, ArrowRight, Minus, Plus, Trash2 } from "lucide";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { amount, nameOf, percent } from "../../shared/model/words.ts";
import { edgePlace, nodePlace } from "../../shared/picture/scene.ts";
import { selection, show } from "../../shared/state/view.ts";
import { AmountField, Button, IconButton, POSITIVE, Rows } from "../../shared/ui/controls.tsx";
import { NodePicker } from "../../shared/ui/NodePicker.tsx";
import { Card, FailButton, Glyph, NodeLinks, nameFor } from "../../shared/ui/parts.tsx";
import {
  addEdge,
  addNode,
  newNode,
  removeEdge,
  removeNode,
  replaceEdge,
  replaceNode,
  splitEdge,
} from "../model/edits.ts";
import type { NetworkNode } from "../picture/scene.ts";
import { editNetwork, network, project } from "../state/project.ts";
import { canFlip, flip, isFlippable, layout, scene } from "../state/scene.ts";

export function Inspector(): VNode {
  const node = nodePlace(layout.value, selection.value);
  if (node >= 0) return <NodeDetails key={network.value.nodes[node].id} place={node} />;
  const edge = edgePlace(layout.value, selection.value);
  if (edge >= 0) return <EdgeDetails key={edge} place={edge} />;
  const hint = canFlip.value ? "Click a node to edit it, or a line to flip it." : "Click a node or a line to edit it.";
  return <p class="section hint invitation">{hint}</p>;
}

function withUnit(label: string): string {
  return project.value.unit ? `${label} (${project.value.unit})` : label;
}

function carries(flow: number, loading: number, verb = "Carries"): string {
  if (Number.isNaN(flow)) return "";
  return `${verb} ${amount(flow, project.value.unit)}${Number.isNaN(loading) ? "" : `, ${percent(loading)} of its limit`}.`;
}

function stateWords({ node, studied, flow, loading, open, failed }: NetworkNode): string {
  if (failed) return "Out of service.";
  if (open) return "Open.";
  if (studied.type === "sink") return `Draws ${amount(studied.demand, project.value.unit)}.`;
  return carries(flow, loading, node.type === "source" ? "Delivers" : "Carries");
}

/** Adds a node and selects it. */
function create(type: Node["type"], edit: (network: Network, node: Node) => Network): void {
  const node = newNode(network.value, type);
  editNetwork((old) => edit(old, node));
  selection.value = { kind: "node", id: node.id };
}

function NodeDetails({ place }: { place: number }): VNode {
  const node = network.value.nodes[place];
  const state = scene.value.nodes[place];
  const replace = (changes: object): void => editNetwork((old) => replaceNode(old, { ...node, ...changes }));
  const remove = (): void => editNetwork((old) => removeNode(old, node.id));
  const lines = [...layout.value.from.keys()].filter(
    (edge) => layout.value.from[edge] === place || layout.value.to[edge] === place,
  );
  return (
    <Card title={nameOf(node)} glyph={<Glyph type={state.open ? "open" : node.type} />}>
      <p class="hint">
        {node.label && `${node.id}. `}
        {stateWords(state)}
      </p>
      {node.type === "sink" ? (
        <AmountField label={withUnit("Demand")} value={node.demand} onChange={(demand) => replace({ demand })} />
      ) : (
        <AmountField
          label={withUnit(node.type === "source" ? "Capacity" : "Rating")}
          value={node.capacity}
          demands={node.type === "source" ? POSITIVE : undefined}
          placeholder={node.type === "switch" ? "No limit" : undefined}
          onChange={(capacity) => replace({ capacity })}
        />
      )}
      {node.type === "source" && node.demand != null && (
        <AmountField label={withUnit("Own demand")} value={node.demand} onChange={(demand) => replace({ demand })} />
      )}
      {node.type === "switch" && (
        <label class="check">
          <input type="checkbox" checked={node.open === true} onChange={() => replace({ open: !node.open })} />
          Stored as an open tie
        </label>
      )}
      <Rows items={lines} first={4} row={(edge) => <Line key={edge} edge={edge} at={place} />} />
      <div class="buttons">
        {node.type !== "sink" && <FailButton id={node.id} />}
        <Button disabled={network.value.nodes.length === 1} onClick={remove} icon={Trash2}>
          Remove
        </Button>
      </div>
      <Additions node={node} place={place} />
    </Card>
  );
}

function Line({ edge, at }: { edge: number; at: number }): VNode {
  const { tail, head, flow, directed } = scene.value.edges[edge];
  const { from, to } = network.value.edges[edge];
  const [arrow, way] = tail === at ? [ArrowRight, "to"] : [ArrowLeft, "from"];
  const other = nameOf(network.value.nodes[tail === at ? head : tail]);
  return (
    <li class="line">
      <Button look="row" onClick={() => show({ kind: "edge", from, to })} icon={directed ? arrow : Minus}>
        <span class="name">{directed ? `${way} ${other}` : other}</span>
        <span class="figure">{Number.isNaN(flow) ? "" : amount(flow)}</span>
      </Button>
      <IconButton
        label={`Flip the line to ${other}`}
        shape={ArrowLeftRight}
        disabled={!isFlippable(edge)}
        onClick={() => flip(edge)}
      />
    </li>
  );
}

function Additions({ node, place }: { node: Node; place: number }): VNode {
  const [throughTie, setThroughTie] = useState(false);
  const joined = new Set([place, ...layout.value.neighbours[place]].map((near) => network.value.nodes[near].id));
  const connect = (id: string): void => {
    if (throughTie) create("switch", (old, tie) => addNode(old, { ...tie, open: true } as Node, [node.id, id]));
    else editNetwork((old) => addEdge(old, node.id, id));
  };
  return (
    <details>
      <summary>Add a node or a line here</summary>
      <div class="stack">
        <div class="buttons">
          {(["sink", "switch", "source"] as const).map((type) => (
            <Button key={type} onClick={() => create(type, (old, added) => addNode(old, added, [node.id]))} icon={Plus}>
              <span class="unseen">Add a </span>
              {type}
            </Button>
          ))}
        </div>
        <label class="check">
          <input type="checkbox" checked={throughTie} onChange={() => setThroughTie(!throughTie)} />
          Put an open tie in the new line
        </label>
        <NodePicker label="Add a line to…" accepts={(other) => !joined.has(other.id)} onPick={connect} />
      </div>
    </details>
  );
}

function EdgeDetails({ place }: { place: number }): VNode {
  const edge = network.value.edges[place];
  const { tail, head, directed, flow, loading } = scene.value.edges[place];
  const [from, to] = [tail, head].map((end) => network.value.nodes[end].id);
  return (
    <Card title={`${nameFor(from)} ${directed ? "→" : "–"} ${nameFor(to)}`}>
      <p class="hint">{carries(flow, loading)}</p>
      <AmountField
        label={withUnit("Rating")}
        value={edge.capacity}
        placeholder="No limit"
        onChange={(capacity) => editNetwork((old) => replaceEdge(old, place, { ...edge, capacity }))}
      />
      <NodeLinks ids={[from, to]} />
      <div class="buttons">
        <Button disabled={!isFlippable(place)} onClick={() => flip(place)} icon={ArrowLeftRight}>
          Flip
        </Button>
        <Button onClick={() => create("switch", (old, added) => splitEdge(old, place, added))} icon={Plus}>
          <span class="unseen">Add a </span>
          switch
        </Button>
        <Button onClick={() => editNetwork((old) => removeEdge(old, place))} icon={Trash2}>
          Remove
        </Button>
      </div>
    </Card>
  );
}
