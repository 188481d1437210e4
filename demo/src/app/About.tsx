import { X } from "lucide";
import type { VNode } from "preact";
import { IconButton } from "../shared/ui/controls.tsx";

export function About({ close }: { close: () => void }): VNode {
  return (
    <>
      <div class="card-head">
        <h2>About the model</h2>
        <IconButton label="Close" shape={X} onClick={close} />
      </div>
      <h3>Grids</h3>
      <p>
        A file with impedances gets a balanced AC <b>power flow</b>, and a <b>plan</b>: which switches to operate, in
        what order. A plan leaves the grid radial and within its limits. Where it cannot, it makes no limit worse.{" "}
        <b>Not checked:</b> protection, short circuits, and the currents of a briefly closed loop.
      </p>
      <h3>The paper's model</h3>
      <p>
        <b>Sources</b> have a capacity, <b>sinks</b> have a demand, and <b>switches</b> and lines may have a rating. The
        solver gives every line a direction, which fixes all the flows: a node with several supplies draws equally from
        each. A switch that is fed from both sides and carries nothing is open.
      </p>
      <p>
        A source's <b>load</b> is its output over its capacity. An answer supplies every sink, overloads nothing, and
        comes with a proved bound on how much better any other could be. <b>Left out:</b> voltages, losses, reactive
        power, protection and the order of switching.
      </p>
      <h3>Files</h3>
      <p>
        Drop pandapower JSON, a MATPOWER case, CSV tables (all at once), an Excel workbook or gridbalance JSON anywhere
        on the page. Everything runs in this browser, and nothing is uploaded.
      </p>
      <h3>Keys</h3>
      <p>
        <kbd>/</kbd> finds a node, <kbd>Ctrl</kbd> <kbd>Z</kbd> undoes and <kbd>Esc</kbd> clears the selection. In the
        picture, the arrows pan, <kbd>+</kbd> and <kbd>−</kbd> zoom, and <kbd>0</kbd> fits. <kbd>Shift</kbd> and a click
        select a line without flipping it.
      </p>
      <p class="hint">
        The paper's model and Figure 1 are from Barth, Mautor, Watel and Weisser, “Configuring an heterogeneous
        smartgrid network: complexity and approximations for tree topologies”, doi:10.1007/s10898-023-01338-0. The other
        examples are made up.
      </p>
    </>
  );
}
