import { useMemo } from "preact/hooks";
import type { Path, PathsAnswer } from "../api/answers";
import { operation } from "../api/client";
import { useTask } from "../api/useTask";
import { Canvas } from "../canvas/Canvas";
import { edgeId } from "../canvas/scene";
import { Choice, Slider, Terms, Toggle } from "../controls/fields";
import { NodePicker } from "../controls/NodePicker";
import { amend, ask, link } from "../links/navigation";
import { labelOf, runLabelled } from "../terms/names";
import { followsOntology, useOntology } from "../terms/ontology";
import { writeTerm } from "../terms/term";

/** For each node, how far along its paths it lies on average. */
function progressOf(paths: Path[]): Map<string, number> {
  const shares = paths.flatMap(({ nodes }) => nodes.map((id, index) => ({ id, share: index / (nodes.length - 1) })));
  return new Map(
    [...Map.groupBy(shares, ({ id }) => id)].map(([id, all]) => [
      id,
      all.reduce((sum, { share }) => sum + share, 0) / all.length,
    ]),
  );
}

export function PathsView() {
  const current = link.value;
  const from = current.get("from");
  const to = current.get("to");
  const terms = current.get("terms");
  const ontology = useOntology();
  const options = {
    terms,
    "max-length": current.number("length", 3),
    rank: current.get("rank"),
    direction: current.get("direction"),
    count: current.get("count"),
    ...ontology,
  };
  const call = from && to && ontology ? operation("paths", { from: writeTerm(from), to: writeTerm(to), ...options }) : undefined;
  const task = useTask(call, runLabelled<PathsAnswer>);
  const paths = task.value?.paths ?? [];
  const chosen = paths[current.number("path", 0)];
  const graph = useMemo(
    () => task.value && { ...task.value, nodes: task.value.nodes.map((node) => ({ ...node, seed: node.seed || node.result })) },
    [task.value],
  );
  const lit = useMemo(() => chosen && [...chosen.nodes, ...chosen.steps.flat().map(edgeId)], [chosen]);
  return (
    <div class="view">
      <section class="panel" aria-label="Question">
        <NodePicker label="From" value={from} onPick={(id) => ask({ from: id })} />
        <NodePicker label="To" value={to} onPick={(id) => ask({ to: id })} />
        <Terms report={task.value?.terms} />
        <Slider name="length" label="Most steps" byDefault={3} min={1} max={6} />
        <Choice
          name="rank"
          label="Best first by"
          choices={{ "": terms ? "Your words" : "Fewest steps", rarity: "Rare links, few hubs" }}
        />
        <Choice name="direction" label="Follow links" choices={{ "": "Either way", out: "Forward", in: "Backward" }} />
        <Toggle name="count" label="Count all paths" />
        <Toggle name="ontology" label="Follow subclasses and restrictions" byDefault={followsOntology()} />
      </section>
      <div class="stack">
        <Canvas task={task} graph={graph} call={call} lit={lit} progress={progressOf(paths)}>
          {call ? "Allow more steps, or choose another pair." : "Choose two nodes to see how they are connected."}
        </Canvas>
        {paths.length > 0 && (
          <div class="sheet ranked">
            <table>
              <thead>
                <tr>
                  <th>Rank</th>
                  <th>{task.value?.total === undefined ? "Path" : `The best of ${task.value.total.toLocaleString()} paths`}</th>
                  <th>Score</th>
                </tr>
              </thead>
              <tbody>
                {paths.map((path, index) => (
                  <tr key={path.nodes.join(" ")} aria-current={path === chosen}>
                    <td>{index + 1}</td>
                    <td>
                      <button
                        type="button"
                        class="route"
                        onClick={() => amend({ path: index, node: undefined, edge: undefined })}
                      >
                        <Route path={path} />
                      </button>
                    </td>
                    <td>{path.score.toPrecision(2)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
      </div>
    </div>
  );
}

export function Route({ path: { nodes, steps } }: { path: Path }) {
  return (
    <>
      {nodes.map((id, index) => {
        const [edge] = steps[index] ?? [];
        return (
          <span key={id}>
            <b>{labelOf(id)}</b>{" "}
            {edge && <small>{edge.source === id ? `${labelOf(edge.predicate)} →` : `← ${labelOf(edge.predicate)}`} </small>}
          </span>
        );
      })}
    </>
  );
}
