import type { Branch, Bus, PowerFlow } from "gridbalance";
import { Lock, LockOpen } from "lucide";
import type { VNode } from "preact";
import { amount, nameOf, percent } from "../../shared/model/words.ts";
import { type NodeState, nodePlace } from "../../shared/picture/scene.ts";
import { selection } from "../../shared/state/view.ts";
import { Button, Icon } from "../../shared/ui/controls.tsx";
import { Card, FailButton, Glyph, NodeLink } from "../../shared/ui/parts.tsx";
import { isSwitchable } from "../model/drawing.ts";
import { losses, power, voltage } from "../model/words.ts";
import type { GridNode } from "../picture/scene.ts";
import { drawing, project, toggleLock } from "../state/project.ts";
import { scene, stage } from "../state/stage.ts";

/** A fact's name and its words. One that has no words is left out. */
type Fact = [name: string, words: string | false | undefined];

const NEIGHBOURS = 12;

export function Inspector(): VNode {
  const { layout, nodes } = scene.value;
  const place = nodePlace(layout, selection.value);
  if (place < 0) return <p class="section hint invitation">Click a line to fail it or to lock it.</p>;
  const element = drawing.value.elements[place];
  const { kind, item, index } = element;
  const state = nodes[place];
  const flow = stage.value?.flow;
  const facts =
    kind === "bus"
      ? busFacts(item, element.demand, state)
      : kind === "branch"
        ? branchFacts(item, state, flow?.branches[index])
        : [["Delivers", carried(flow?.sources[index].p, state.loading)] as Fact];
  const isLocked = project.value.settings.fixed.includes(item.id);
  return (
    <Card title={nameOf(item)} glyph={<Glyph type={state.open ? "open" : state.shape} />}>
      <p class="hint">
        {item.label && `${item.id}. `}
        {state.failed
          ? "Failed."
          : item.outOfService
            ? "Out of service."
            : state.open
              ? "Open."
              : state.dark && "No supply."}
      </p>
      <dl class="facts">
        {facts.map(
          ([name, words]) =>
            words && (
              <div key={name}>
                <dt>{name}</dt>
                <dd class="message">{words}</dd>
              </div>
            ),
        )}
      </dl>
      <div class="chips">
        {[...new Set(layout.neighbours[place])].slice(0, NEIGHBOURS).map((near) => (
          <NodeLink key={near} id={nodes[near].id} />
        ))}
      </div>
      {kind !== "bus" && !item.outOfService && (
        <div class="buttons">
          <FailButton id={item.id} />
          {kind === "branch" && isSwitchable(item) && (
            <Button onClick={() => toggleLock(item.id)}>
              <Icon shape={isLocked ? LockOpen : Lock} />
              {isLocked ? "Unlock it" : "Lock it as stored"}
            </Button>
          )}
        </div>
      )}
    </Card>
  );
}

function carried(flow = NaN, loading: number): string | false {
  return Number.isFinite(flow) && `${power(flow)}${Number.isNaN(loading) ? "" : `, ${percent(loading)} of its rating`}`;
}

function busFacts({ id, kv }: Bus, stored: number, { voltage: perUnit = NaN }: GridNode): Fact[] {
  const { grid, demandPercent } = project.value;
  const demand = (stored * demandPercent) / 100;
  const generators = (grid.generators ?? []).filter(({ bus, outOfService }) => bus === id && !outOfService);
  return [
    ["Voltage", perUnit > 0 && `${voltage(perUnit)}${kv ? ` of ${amount(kv, "kV")}` : ""}`],
    ["Demand", demand !== 0 && power(demand)],
    ["Generation", generators.length > 0 && power(generators.reduce((total, { p }) => total + p, 0))],
  ];
}

function branchFacts(branch: Branch, state: NodeState, flow: PowerFlow["branches"][number] | undefined): Fact[] {
  const { maxKa, maxMva, switches = [] } = branch;
  const conducts = !state.open && !state.dark;
  const stored = switches.map((each) => `${nameOf(each)}${each.open ? " (stored open)" : ""}`);
  return [
    ["Carries", conducts && carried(state.flow, state.loading)],
    ["Losses", conducts && flow !== undefined && flow.losses > 0 && losses(flow.losses)],
    ["Rating", maxKa ? amount(maxKa * 1000, "A") : maxMva ? amount(maxMva, "MVA") : "None"],
    ["Switches", stored.join(", ") || "None"],
  ];
}
