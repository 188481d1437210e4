import type { Answer, Objective, Solution } from "gridbalance";
import { isAnswer } from "gridbalance/report";
import type { VNode } from "preact";
import { percent } from "../../shared/model/words.ts";
import { loadingColour } from "../../shared/picture/palette.ts";
import { palette } from "../../shared/state/view.ts";
import { Button } from "../../shared/ui/controls.tsx";
import { nameFor } from "../../shared/ui/parts.tsx";
import { StudyPanel } from "../../shared/ui/Studies.tsx";
import { gapWords, objectives } from "../model/words.ts";
import { changeSettings, project } from "../state/project.ts";
import { COMPARED, comparison } from "../state/studies.ts";
import { Spread } from "./Statement.tsx";

const MAX_COLUMNS = 60;

export function Comparison(): VNode {
  const { network, demandPercent, lost, moment, settings } = project.value;
  const { epsilon, sharing, utilization, ties } = settings;
  return (
    <StudyPanel
      name="Comparison of goals"
      study={comparison}
      inputs={[network, demandPercent, lost, moment, epsilon, sharing, utilization, ties]}
      summary="The sources' loads under each goal, highest first."
    >
      <div class="comparison">
        {COMPARED.map((objective, place) => (
          <Column key={objective} objective={objective} solution={comparison.rows.value[place]} />
        ))}
      </div>
    </StudyPanel>
  );
}

function Column({ objective, solution }: { objective: Objective; solution: Solution | undefined }): VNode {
  const { title } = objectives[objective];
  const isShown = project.value.settings.objective === objective;

  return (
    <article class={isShown ? "chosen" : undefined} aria-label={title}>
      <h3>
        <Button look="link" onClick={() => changeSettings({ objective })}>
          {title}
        </Button>
      </h3>
      {solution && isAnswer(solution) ? (
        <>
          <LoadColumns answer={solution} />
          <Spread loads={solution} />
          <p class="hint name">
            {solution.status === "optimal" ? "Proved optimal" : `Proved gap ${gapWords(solution)}`}
          </p>
        </>
      ) : (
        <p class="hint">{solution && (solution.status === "infeasible" ? "Proved infeasible" : "No answer in time")}</p>
      )}
    </article>
  );
}

function LoadColumns({ answer }: { answer: Answer }): VNode {
  const sorted = answer.sources.toSorted((a, b) => b.load - a.load);
  const columns = Math.min(sorted.length, MAX_COLUMNS);
  const sample = Array.from(
    { length: columns },
    (_, at) => sorted[Math.round((at * (sorted.length - 1)) / (columns - 1 || 1))],
  );
  return (
    <div class="columns" aria-hidden="true">
      {sample.map(({ id, load }) => (
        <span
          key={id}
          title={`${nameFor(id)}: ${percent(load)}`}
          style={{ height: `${load * 100}%`, background: loadingColour(palette.value, load) }}
        />
      ))}
    </div>
  );
}
