import type { Edge, PathsAnswer } from "../../shared/api/answers";
import { operation } from "../../shared/api/client";
import { useTask } from "../../shared/api/useTask";
import { Route } from "../../shared/controls/Route";
import { Status } from "../../shared/controls/Status";
import { labelOf, runLabelled } from "../../shared/data/names";
import { writeTerm } from "../../shared/terms/term";

const routesShown = 4;

/** What an edge of a map stands for. */
export function EdgeRoute({ edge: { source, target, via, length } }: { edge: Edge }) {
  const ends =
    source === target ? { from: writeTerm(source), cycles: true } : { from: writeTerm(source), to: writeTerm(target) };
  const call = operation("paths", { ...ends, via, "min-length": length, "max-length": length, limit: routesShown });
  const task = useTask(call, runLabelled<PathsAnswer>);
  return (
    <section class="sheet note" aria-label="Route">
      <h2>
        {labelOf(source)} reaches {labelOf(target)} in {length === 1 ? "one step" : `${length} steps`}{" "}
        <code>{via}</code>
      </h2>
      <Status task={task} />
      {task.value?.paths.map((path) => (
        <p key={path.nodes.join(" ")} class="route">
          <Route path={path} />
        </p>
      ))}
    </section>
  );
}
