import { LoaderCircle, Square } from "lucide";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { level } from "../state/project.ts";
import { isStale, running, solveProject, stop, stoppedByUser } from "../state/solving.ts";
import { Button, Icon } from "./controls.tsx";
import { Headline } from "./Headline.tsx";

export function Verdict(): VNode {
  const { Statement } = level.value;
  return (
    <section class="section verdict" aria-label="Result" aria-busy={running.value !== undefined}>
      <div class="stack" aria-live="polite">
        {!isStale.value && <Statement />}
      </div>
      {running.value?.isLong && <Search />}
      {stoppedByUser.value && !running.value && <Button onClick={solveProject}>Solve again</Button>}
    </section>
  );
}

function Search(): VNode {
  const { since = 0, progress } = running.value ?? {};
  const [now, setNow] = useState(performance.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(performance.now()), 250);
    return () => clearInterval(timer);
  }, []);
  const { figure, format, formatBound } = level.value.goal();
  const best = progress && Number.isFinite(progress.value) && Number.isFinite(progress.bound) ? progress : undefined;
  return (
    <>
      {isStale.value && (
        <Headline label={figure} figure={best ? format(best.value) : "…"}>
          {best && <span class="badge open">Best so far</span>}
        </Headline>
      )}
      <div class="progress">
        <Icon shape={LoaderCircle} />
        <p>
          {stoppedByUser.value ? "Stopping" : `Searching for ${Math.ceil((now - since) / 1000)} s`}
          {best && best.bound > 0 && <small>Nothing can beat {formatBound(best)}</small>}
        </p>
        <Button onClick={stop} icon={Square}>
          Stop
        </Button>
      </div>
    </>
  );
}
