import "@fontsource-variable/inter/wght.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/results.css";
import "./styles/studies.css";
import "./styles/grid.css";
import { render } from "preact";
import { App } from "./app/App.tsx";
import { examples } from "./app/examples.ts";
import { checkedNetworkLevel } from "./app/PaperModel.tsx";
import { keepSaved, openLink, savedProject } from "./app/persistence.ts";
import { project } from "./app/state.ts";
import { gridLevel } from "./grid/level.ts";
import { start } from "./shared/state/project.ts";
import { solveProject } from "./shared/state/solving.ts";
import { theme } from "./shared/state/view.ts";

theme.subscribe((name) => {
  document.documentElement.dataset.theme = name;
});
start({ network: checkedNetworkLevel, grid: gridLevel }, (await savedProject()) ?? examples[0].open());
keepSaved();
await openLink();
addEventListener("hashchange", openLink);
project.subscribe(() => void solveProject());
render(<App />, document.getElementById("app") as HTMLElement);
