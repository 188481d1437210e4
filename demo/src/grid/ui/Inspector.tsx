import type { Branch } from "gridbalance";
import { Lock, LockOpen } from "lucide";
import type { VNode } from "preact";
import { amount, nameOf, percent } from "../../shared/model/words.ts";
import { type NodeState, nodePlace } from "../../shared/picture/scene.ts";
import { selection } from "../../shared/state/view.ts";
import { Button, Facts } from "../../shared/ui/controls.tsx";
import { Card, FailButton, Glyph, NodeLinks } from "../../shared/ui/parts.tsx";
import { type GridElement, isSwitchable } from "../model/drawing.ts";
import { losses, power, voltage } from "../model/words.ts";
import type { GridNode } from "../picture/scene.ts";
import { drawing, project, toggleLock } from "../state/project.ts";
import { scene, stage } from "../state/stage.ts";

const NEIGHBOURS = 12;

export function Inspector(): VNode {
  const { layout, nodes } = scene.value;
  const place = nodePlace(layout, selection.value);
  if (place < 0) return <p class="section hint invitation">Click a line to fail it or to lock it.</p>;
  const element = drawing.value.elements[place];
  const { kind, item } = element;
  const state = nodes[place];
  const isLocked = project.value.settings.fixed.includes(item.id);
  return (
    <Card title={nameOf(item)} glyph={<Glyph type={state.open ? "open" : state.shape} />}>
      <p class="hint">
        {item.label && `${item.id}. `}
        {stateWords(state, item.outOfService)}
      </p>
      <Facts look="facts" facts={factsOf(element, state)} />
      <NodeLinks ids={[...new Set(layout.neighbours[place])].slice(0, NEIGHBOURS).map((near) => nodes[near].id)} />
      {kind !== "bus" && !item.outOfService && (
        <div class="buttons">
          <FailButton id={item.id} />
          {kind === "branch" && isSwitchable(item) && (
            <Button onClick={() => toggleLock(item.id)} icon={isLocked ? LockOpen : Lock}>
              {isLocked ? "Unlock it" : "Lock it as stored"}
            </Button>
          )}
        </div>
      )}
    </Card>
  );
}

function stateWords({ failed, open, dark }: NodeState, isOutOfService = false): string {
  if (failed || isOutOfService) return failed ? "Failed." : "Out of service.";
  return open ? "Open." : dark ? "No supply." : "";
}

function carried(flow = NaN, loading: number): string | false {
  return Number.isFinite(flow) && `${power(flow)}${Number.isNaN(loading) ? "" : `, ${percent(loading)} of its rating`}`;
}

function factsOf(element: GridElement, state: GridNode): Record<string, string | false> {
  const flow = stage.value?.flow;
  if (element.kind === "source") return { Delivers: carried(flow?.sources[element.index].p, state.loading) };
  if (element.kind === "branch") return branchFacts(element.item, state, flow?.branches[element.index].losses);
  const { grid, demandPercent } = project.value;
  const { id, kv } = element.item;
  const [perUnit, demand] = [state.voltage ?? NaN, (element.demand * demandPercent) / 100];
  const generators = (grid.generators ?? []).filter(({ bus, outOfService }) => bus === id && !outOfService);
  return {
    Voltage: perUnit > 0 && `${voltage(perUnit)}${kv ? ` of ${amount(kv, "kV")}` : ""}`,
    Demand: demand !== 0 && power(demand),
    Generation: generators.length > 0 && power(generators.reduce((total, { p }) => total + p, 0)),
  };
}

function branchFacts(branch: Branch, state: NodeState, lost = 0): Record<string, string | false> {
  const { maxKa, maxMva, switches = [] } = branch;
  const conducts = !state.open && !state.dark;
  return {
    Carries: conducts && carried(state.flow, state.loading),
    Losses: conducts && lost > 0 && losses(lost),
    Rating: maxKa ? amount(maxKa * 1000, "A") : maxMva ? amount(maxMva, "MVA") : "None",
    Switches: switches.map((each) => `${nameOf(each)}${each.open ? " (stored open)" : ""}`).join(", ") || "None",
  };
}
