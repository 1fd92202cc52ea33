import type { Edge, PathsAnswer } from "../api/answers";
import { operation } from "../api/client";
import { useAnswer } from "../api/useTask";
import { Status } from "../controls/Status";
import { labelOf, useNames } from "../terms/names";
import { writeTerm } from "../terms/term";
import { Route } from "../views/PathsView";

/** What an edge of a map stands for. */
export function EdgeRoute({ edge: { source, target, via, length } }: { edge: Edge }) {
  const task = useAnswer<PathsAnswer>(
    operation("paths", {
      from: writeTerm(source),
      to: writeTerm(target),
      via,
      "min-length": length,
      "max-length": length,
      limit: 4,
    }),
  );
  useNames(task.value?.edges.flatMap((edge) => [edge.predicate, edge.target, edge.source]) ?? []);
  return (
    <section class="sheet note" aria-label="Route">
      <h2>
        {labelOf(source)} reaches {labelOf(target)} in {length === 1 ? "one step" : `${length} steps`} <code>{via}</code>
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
