import type { Answer, Path } from "../api/answers";
import { operation, run } from "../api/client";
import { useTask } from "../api/useTask";
import { Status } from "../controls/Status";
import { link } from "../links/navigation";
import { useNames } from "../terms/names";
import { Route } from "../views/PathsView";
import { forgetTrail, steps, trail } from "./trail";

interface Found extends Answer {
  associations: { from: string; to: string; expression: string; paths: Path[] }[];
}

export function Associations() {
  const input =
    trail.value && steps.value > 0
      ? { call: operation(`${trail.value}/associations`, { rank: "rarity" }), steps: steps.value }
      : undefined;
  const task = useTask(input, ({ call }, control) => run<Found>(call, control));
  useNames(task.value?.edges.flatMap((edge) => [edge.source, edge.predicate, edge.target]) ?? []);
  return (
    <section class="panel associations" aria-label="Associations">
      <h2>Connections</h2>
      <p>
        {steps.value > 1
          ? "How the top of this answer connects to your earlier ones."
          : "Run several queries, and the most telling links between their answers show here."}
      </p>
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
      {steps.value > 0 && (
        <button type="button" onClick={forgetTrail}>
          Forget earlier queries
        </button>
      )}
    </section>
  );
}
