import { useEffect, useMemo, useState } from "preact/hooks";
import type { Answer } from "../../shared/api/answers";
import type { Call } from "../../shared/api/client";
import { useTask } from "../../shared/api/useTask";
import { Canvas } from "../../shared/canvas/Canvas";
import { edgeId } from "../../shared/canvas/scene";
import { Choice, Nodes, Slider, Toggle } from "../../shared/controls/fields";
import { runLabelled } from "../../shared/data/names";
import { link } from "../../shared/links/navigation";
import { EdgeRoute } from "./EdgeRoute";
import { ExpressionField } from "./ExpressionField";
import { flowOf } from "./flow";
import { MapFiles } from "./MapFiles";
import { mapCall } from "./mapCall";

interface MapAnswer extends Answer {
  regionNodes?: number;
}

const mostLandmarks = 150;

const measures = {
  "": "Number of links",
  pagerank: "PageRank",
  closeness: "Closeness",
  "in-degree": "Links in",
  "out-degree": "Links out",
};

export function MapView() {
  const current = link.value;
  const isMap = current.get("show") !== "region";
  const ownCall = mapCall(current);
  const [callOnFiles, setCallOnFiles] = useState<Call>();
  useEffect(() => setCallOnFiles(undefined), [JSON.stringify(ownCall)]);

  const call = callOnFiles ?? ownCall;
  const task = useTask(call, runLabelled<MapAnswer>);
  const flow = useMemo(() => task.value && flowOf(task.value), [task.value]);
  const chosenEdge = task.value?.edges.find((edge) => edge.via && edgeId(edge) === current.get("edge"));

  return (
    <div class="view">
      <section class="panel" aria-label="Question">
        <Nodes name="seed" label="Start from" />
        <ExpressionField problem={task.problem} />
        <Choice name="show" label="Show" choices={{ "": "The map", region: "The whole region" }} />
        {isMap && <Landmarks regionNodes={task.value?.regionNodes} />}
        {isMap && <MapFiles call={call} onCall={setCallOnFiles} />}
      </section>
      <div class="stack">
        <Canvas task={task} graph={task.value} call={call} flow={flow}>
          {current.get("seed")
            ? "Choose a link to follow, or write an expression."
            : "Choose a node to start from, or open a saved map."}
        </Canvas>
        {chosenEdge && <EdgeRoute edge={chosenEdge} />}
      </div>
    </div>
  );
}

function Landmarks({ regionNodes }: { regionNodes?: number }) {
  const label = regionNodes ? `Landmarks, of ${regionNodes.toLocaleString()} nodes` : "Landmarks";
  return (
    <>
      <Slider
        name="top"
        label={label}
        byDefault={0}
        min={0}
        max={Math.min(regionNodes ?? mostLandmarks, mostLandmarks)}
      />
      <Choice name="by" label="Choose landmarks by" choices={measures} />
      <Toggle name="results" label="Keep every end of the expression" byDefault />
    </>
  );
}
