import type { Answer } from "../api/answers";
import { useAnswer, useTask } from "../api/useTask";
import { Canvas } from "../canvas/Canvas";
import { NodePicker } from "../controls/NodePicker";
import { go, link } from "../links/navigation";
import { flowOf } from "../maps/flow";
import { mapCall } from "../maps/mapCall";
import { scope } from "../terms/names";
import { findExamples } from "./examples";

export function StartView() {
  const examples = useTask(scope.value, (_, { signal }) => findExamples(signal));
  const [first] = examples.value ?? [];
  const call = first && mapCall(link.value.to(first.view, first.changes));
  const task = useAnswer<Answer>(call);
  return (
    <div class="view start">
      <section class="panel" aria-label="Where to begin">
        <h2>Find your way through a graph</h2>
        <p>Search for anything by name, and see what surrounds it, where it leads and how it connects.</p>
        <NodePicker label="Search the data" quiet onPick={(seed) => go(link.value.to("around", { seed }))} />
        {first && <h3>Or try one of these</h3>}
        <ul class="examples">
          {examples.value?.map(({ title, view, changes }) => (
            <li key={title}>
              <a href={link.value.to(view, changes).href}>
                {title} <small>{view}</small>
              </a>
            </li>
          ))}
        </ul>
        <p class="footer">
          For programs: <a href="sparql">the SPARQL endpoint</a> and <a href="reference/">the routes</a>.
        </p>
      </section>
      <Canvas task={examples.loading ? examples : task} graph={task.value} call={call} progress={flowOf(task.value)}>
        Search for a node, or paste its IRI.
      </Canvas>
    </div>
  );
}
