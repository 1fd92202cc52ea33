import { useEffect, useState } from "preact/hooks";
import type { Answer } from "../api/answers";
import type { Call } from "../api/client";
import { describe } from "../api/nested";
import { useAnswer, useTask } from "../api/useTask";
import { Canvas } from "../canvas/Canvas";
import { edgeId } from "../canvas/scene";
import { Editor } from "../controls/Editor";
import { Choice, Slider, Toggle } from "../controls/fields";
import { NodePicker } from "../controls/NodePicker";
import { ask, link } from "../links/navigation";
import { labelOf } from "../terms/names";
import { isFollowed } from "../terms/ontology";
import { kindOf, shorten } from "../terms/term";
import { useVocabulary } from "../terms/vocabulary";
import { EdgeRoute } from "./EdgeRoute";
import { flowOf } from "./flow";
import { MapFiles } from "./MapFiles";
import { mapCall } from "./mapCall";

const measures = {
  "": "Number of links",
  pagerank: "PageRank",
  closeness: "Closeness",
  "in-degree": "Links in",
  "out-degree": "Links out",
};

export function MapView() {
  const current = link.value;
  const seed = current.get("seed");
  const expr = current.get("expr");
  const isMap = current.get("show") !== "region";
  const [draft, setDraft] = useState(expr);
  const [fromFiles, setFromFiles] = useState<Call>();
  const own = mapCall(current);
  useEffect(() => setFromFiles(undefined), [JSON.stringify(own)]);

  const call = fromFiles ?? own;
  const task = useAnswer<Answer & { regionNodes?: number }>(call);
  const start = useTask(seed && kindOf(seed) !== "literal" ? seed : undefined, (id, { signal }) =>
    describe(id, { limit: 0 }, { signal }),
  );
  const ways =
    start.value?.properties.filter((property) => isFollowed(property.predicate)).toSorted((a, b) => b.count - a.count) ?? [];
  const completions = useVocabulary(ways.map((way) => way.predicate));
  const edge = task.value?.edges.find((other) => other.via && edgeId(other) === current.get("edge"));
  const region = task.value?.regionNodes;

  return (
    <div class="view">
      <section class="panel" aria-label="Question">
        <NodePicker label="Start from" value={seed} onPick={(id) => ask({ seed: id })} />
        <div class="field wide">
          Follow
          <div class="row">
            <Editor
              label="Path expression"
              value={expr}
              completions={completions}
              problem={task.problem?.parameter === "expr" ? task.problem : undefined}
              onInput={setDraft}
              onSubmit={(text) => ask({ expr: text })}
            />
            <button type="button" class="primary" onClick={() => ask({ expr: draft })}>
              Draw
            </button>
          </div>
          <div class="chips">
            {ways.slice(0, 6).map(({ predicate, direction }) => (
              <a
                key={direction + predicate}
                href={
                  current.asking({ expr: `${direction === "-" ? "^" : ""}${shorten(predicate)}{1,3}`, results: "false", top: 15 })
                    .href
                }
              >
                {direction === "+" ? "→" : "←"} {labelOf(predicate)}
              </a>
            ))}
          </div>
        </div>
        <Choice name="show" label="Show" choices={{ "": "The map", region: "The whole region" }} />
        {isMap && (
          <Slider
            name="top"
            label={region ? `Landmarks, of ${region.toLocaleString()} nodes` : "Landmarks"}
            byDefault={0}
            min={0}
            max={Math.min(region ?? 150, 150)}
          />
        )}
        {isMap && <Choice name="by" label="Choose landmarks by" choices={measures} />}
        {isMap && <Toggle name="results" label="Keep every end of the expression" byDefault />}
        {isMap && <MapFiles call={call} onCall={setFromFiles} />}
      </section>
      <div class="stack">
        <Canvas task={task} graph={task.value} call={call} progress={flowOf(task.value)}>
          {seed ? "Choose a link to follow, or write an expression." : "Choose a node to start from, or open a saved map."}
        </Canvas>
        {edge && <EdgeRoute edge={edge} />}
      </div>
    </div>
  );
}
