import { useMemo } from "preact/hooks";
import type { Graph, Path, PathsAnswer } from "../../shared/api/answers";
import { useTask } from "../../shared/api/useTask";
import { Canvas } from "../../shared/canvas/Canvas";
import type { Flow } from "../../shared/canvas/forceLayout";
import { edgeId } from "../../shared/canvas/scene";
import type { Remedy } from "../../shared/controls/remedies";
import { runLabelled } from "../../shared/data/names";
import { useWildcardReach } from "../../shared/data/ontology";
import type { Link } from "../../shared/links/link";
import { link } from "../../shared/links/navigation";
import { sumOf } from "../../shared/terms/numbers";
import { PathQuestion } from "./PathQuestion";
import { PathTable } from "./PathTable";
import { anyLength, defaults, goalOf, modeOf, pathsCall, promptOf } from "./question";

/** For each node, how far along its paths it lies on average. */
function flowOf(paths: Path[]): Flow {
  const stops = paths.flatMap(({ nodes }) => nodes.map((id, index) => ({ id, share: index / (nodes.length - 1) })));
  const shares = new Map<string, number>();
  for (const [id, own] of Map.groupBy(stops, (stop) => stop.id)) {
    shares.set(id, sumOf(own.map((stop) => stop.share)) / own.length);
  }
  return { shares, isStrict: true };
}

/** Both ends of a path stand out as seeds do. */
function withMarkedEnds({ nodes, edges }: Graph): Graph {
  return { nodes: nodes.map((node) => ({ ...node, seed: node.seed || node.result })), edges };
}

function waysFurther(current: Link): Remedy[] {
  const length = current.number("length", defaults.length);
  if (modeOf(current) === "cheapest" || length >= anyLength) {
    return [];
  }
  return [{ label: "Find the shortest, however long", changes: { mode: "shortest", length: anyLength } }];
}

export function PathsView() {
  const current = link.value;
  const call = pathsCall(current, useWildcardReach());
  const task = useTask(call, runLabelled<PathsAnswer>);
  const answer = task.value;
  const paths = answer?.paths ?? [];
  const chosen = paths[current.number("path", 0)];
  const graph = useMemo(() => answer && withMarkedEnds(answer), [answer]);
  const lit = useMemo(() => chosen && [...chosen.nodes, ...chosen.steps.flat().map(edgeId)], [chosen]);
  const flow = goalOf(current) === "cycles" ? undefined : flowOf(paths);
  const isTooShort = paths.length === 0 && !answer?.note?.includes("Not in the data");
  return (
    <div class="view">
      <PathQuestion task={task} />
      <div class="stack">
        <Canvas
          task={task}
          graph={graph}
          call={call}
          lit={lit}
          flow={flow}
          remedies={isTooShort ? waysFurther(current) : []}
        >
          {promptOf(current)}
        </Canvas>
        {paths.length > 0 && <PathTable paths={paths} total={answer?.total} chosen={chosen} />}
      </div>
    </div>
  );
}
