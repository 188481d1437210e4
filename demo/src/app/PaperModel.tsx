import type { GridViolation, PowerFlow } from "gridbalance";
import { plural } from "gridbalance/report";
import type { VNode } from "preact";
import { power } from "../grid/model/words.ts";
import { FlowFigures } from "../grid/ui/FlowFigures.tsx";
import { networkLevel } from "../network/level.ts";
import type { Outcome } from "../network/model/outcome.ts";
import { shown } from "../network/state/scene.ts";
import { solveNetwork } from "../network/state/solving.ts";
import { Statement } from "../network/ui/Statement.tsx";
import type { Level } from "../shared/level.ts";
import { Button, Choice, Section } from "../shared/ui/controls.tsx";
import { checkByFlow, chooseLevel, type FlowCheck } from "./paper-model.ts";
import { gridOf } from "./project.ts";
import { project } from "./state.ts";

type CheckedOutcome = Outcome & { check?: FlowCheck | undefined };

/** The network's level, with each answer put through the power flow where the network stands for a grid. */
export const checkedNetworkLevel: Level = {
  ...networkLevel,
  async answer(controls): Promise<CheckedOutcome> {
    const outcome = await solveNetwork(controls);
    return outcome.kind === "solved"
      ? { ...outcome, check: await checkByFlow(outcome.project, outcome.solution) }
      : outcome;
  },
  Statement(): VNode {
    const { check }: Partial<CheckedOutcome> = shown.value ?? {};
    return <Statement>{check && <FlowVerdict check={check} />}</Statement>;
  },
};

/** What a result of the paper's model does to the real grid. */
function FlowVerdict({ check }: { check: FlowCheck }): VNode {
  const faults = "problem" in check ? [] : faultsOf(check.after);
  const title =
    "problem" in check
      ? "No power flow has checked this"
      : faults.length > 0
        ? "In this state the real grid breaks limits"
        : "The power flow finds no limit broken";
  return (
    <div class={faults.length > 0 ? "stack flow-verdict harmful" : "stack flow-verdict"}>
      <h3>{title}</h3>
      <p class="message">{"problem" in check ? check.problem : faults.join(" ")}</p>
      {"after" in check && (
        <FlowFigures before={check.before} after={check.after === check.before ? undefined : check.after} />
      )}
      <Button look={faults.length > 0 ? "primary" : "link"} onClick={() => chooseLevel("grid")}>
        Plan it with the power flow
      </Button>
    </div>
  );
}

function faultsOf({ converged, violations, unsupplied }: PowerFlow): string[] {
  if (!converged) return ["The voltage collapses: the power flow has no solution."];
  const tally = (...kinds: GridViolation["kind"][]): number =>
    violations.filter(({ kind }) => kinds.includes(kind)).length;
  const [overloads, voltages] = [tally("overload"), tally("undervoltage", "overvoltage")];
  return [
    overloads > 0 && `It has ${plural(overloads, "overload")}.`,
    voltages > 0 && `${plural(voltages, "bus is", "buses are")} outside the voltage limits.`,
    unsupplied > 0 && `${power(unsupplied)} has no supply.`,
  ].filter((fault) => fault !== false);
}

const MODELS = { grid: { title: "Power flow" }, network: { title: "The paper's" } };

export function ModelChoice(): VNode | null {
  if (!gridOf(project.value)) return null;
  return (
    <Section title="Model">
      <Choice legend="Model" hideLegend value={project.value.level} options={MODELS} onChange={chooseLevel} />
    </Section>
  );
}
