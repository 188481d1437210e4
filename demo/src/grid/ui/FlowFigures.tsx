import type { GridViolation, PowerFlow } from "gridbalance";
import type { VNode } from "preact";
import { percent } from "../../shared/model/words.ts";
import { losses, power, voltage } from "../model/words.ts";

interface Figure {
  name: string;
  of: (flow: PowerFlow) => number;
  format: (value: number) => string;
  breaks?: GridViolation["kind"];
}

const LOADING: Figure = { name: "Highest loading", of: (flow) => flow.maxLoading, format: percent, breaks: "overload" };
const LOW: Figure = { name: "Lowest voltage", of: (flow) => flow.minVoltage, format: voltage, breaks: "undervoltage" };
const HIGH: Figure = { name: "Highest voltage", of: (flow) => flow.maxVoltage, format: voltage, breaks: "overvoltage" };
const LOSSES: Figure = { name: "Losses", of: (flow) => flow.losses, format: losses };
const DARK: Figure = { name: "Without supply", of: (flow) => flow.unsupplied, format: power, breaks: "unsupplied" };

function breaks(flow: PowerFlow | undefined, kind: GridViolation["kind"] | undefined): boolean {
  return flow?.violations.some((violation) => violation.kind === kind) === true;
}

/** The figures of a power flow, beside those of an earlier one. What breaks a limit stands out. */
export function FlowFigures({ before, after }: { before: PowerFlow; after?: PowerFlow | undefined }): VNode {
  const flows = after ? [before, after] : [before];
  const figures = [LOADING, LOW, HIGH, LOSSES, DARK].filter((figure) =>
    figure === HIGH ? flows.some((flow) => breaks(flow, "overvoltage")) : flows.some((flow) => exists(figure, flow)),
  );
  return (
    <table class="figures">
      {after && (
        <thead>
          <tr>
            <td />
            <th scope="col">Before</th>
            <th scope="col">After</th>
          </tr>
        </thead>
      )}
      <tbody>
        {figures.map((figure) => (
          <tr key={figure.name}>
            <th scope="row">{figure.name}</th>
            {flows.map((flow) => (
              <td class={breaks(flow, figure.breaks) ? "broken" : undefined}>
                {flow.converged && Number.isFinite(figure.of(flow)) ? figure.format(figure.of(flow)) : "–"}
                {breaks(flow, figure.breaks) && <span class="unseen">, beyond its limit</span>}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function exists({ of }: Figure, flow: PowerFlow): boolean {
  return flow.converged && of(flow) > 0;
}
