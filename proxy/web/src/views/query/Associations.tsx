import type { Answer, Path } from "../../shared/api/answers";
import { operationOnOneSource } from "../../shared/api/client";
import { useTask } from "../../shared/api/useTask";
import { Route } from "../../shared/controls/Route";
import { Status } from "../../shared/controls/Status";
import { runLabelled } from "../../shared/data/names";
import { link } from "../../shared/links/navigation";
import { forgetTrail, steps, trail } from "./trail";

interface Found extends Answer {
  associations: { from: string; to: string; expression: string; paths: Path[] }[];
}

/** The most telling links between the latest answer and the earlier ones. */
export function Associations() {
  const hasEarlierAnswer = steps.value > 1;
  const call = operationOnOneSource(`${trail.value}/associations`, { rank: "rarity" });
  const question = hasEarlierAnswer ? { call, steps: steps.value } : undefined;
  const task = useTask(question, (_, control) => runLabelled<Found>(call, control));
  if (!hasEarlierAnswer) {
    return null;
  }
  return (
    <div class="associations">
      <h2>Connections</h2>
      <small>How the top of this answer connects to your earlier ones.</small>
      <Status task={task} />
      {task.value?.associations.map(({ from, to, expression, paths }) => (
        <a key={`${from} ${to}`} class="card" title={expression} href={link.value.to("paths", { from, to }).href}>
          {paths.map((path) => (
            <p key={path.nodes.join(" ")} class="route">
              <Route path={path} />
            </p>
          ))}
        </a>
      ))}
      <button type="button" class="plain more" onClick={forgetTrail}>
        Forget earlier answers
      </button>
    </div>
  );
}
