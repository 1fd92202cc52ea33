import type { Answer } from "../api/answers";
import { type Call, type Control, operation } from "../api/client";
import { describe, graphOf, linkCount, type Nested } from "../api/nested";
import { useTask } from "../api/useTask";
import { Canvas } from "../canvas/Canvas";
import { Predicates } from "../canvas/NodeMenu";
import { Slider, Terms, Toggle } from "../controls/fields";
import { NodePicker } from "../controls/NodePicker";
import { ask, link } from "../links/navigation";
import { runLabelled } from "../terms/names";
import { followsOntology, isFollowed, useOntology } from "../terms/ontology";
import { kindOf, writeTerm } from "../terms/term";

const hubLinks = 80;
const sampleSize = 15;

/** The neighbourhood, or for a hub a few values of each of its predicates. */
async function explore(
  { call, guarded }: { call: Call; guarded?: string },
  control: Control,
): Promise<Answer & { hub?: Nested }> {
  const hub = guarded && (await describe(guarded, { limit: sampleSize }, control));
  if (!hub || linkCount(hub) <= hubLinks) {
    return runLabelled(call, control);
  }
  const { nodes, edges } = graphOf(hub, (predicate, value) => isFollowed(predicate) && kindOf(value) !== "literal");
  return { complete: hub.complete, reason: hub.reason, hub, edges, nodes: [{ id: hub.id, seed: true }, ...nodes] };
}

export function AroundView() {
  const current = link.value;
  const seed = current.get("seed");
  const terms = current.get("terms");
  const radius = current.number("radius", 1);
  const ontology = useOntology();
  const scoring = terms ? { terms, beta: current.number("beta", 5), limit: current.number("limit", 20) } : {};
  const options = { radius, literals: current.get("literals"), ...scoring, ...ontology };
  const call = seed && ontology ? operation("around", { seed: writeTerm(seed), ...options }) : undefined;
  const isGuarded = !terms && radius === 1 && !current.get("all") && kindOf(seed) !== "literal";
  const task = useTask(call && { call, guarded: isGuarded ? seed : undefined }, explore);
  const hub = task.value?.hub;
  return (
    <div class="view">
      <section class="panel" aria-label="Question">
        <NodePicker label="Around" value={seed} onPick={(id) => ask({ seed: id, all: undefined })} />
        <Slider name="radius" label="Steps" byDefault={1} min={1} max={5} />
        <Terms report={task.value?.terms} />
        {terms && <Slider name="limit" label="Matches to keep" byDefault={20} min={1} max={100} />}
        {terms && <Slider name="beta" label="Pull of the words (β)" byDefault={5} min={0} max={20} />}
        <Toggle name="literals" label="Show literals" />
        <Toggle name="ontology" label="Follow subclasses and restrictions" byDefault={followsOntology()} />
        {hub && (
          <div class="field wide">
            <p>
              It has {linkCount(hub).toLocaleString()} links, so only a few of each kind are drawn. Add more by kind, or{" "}
              <a href={current.asking({ all: "true" }).href}>draw them all</a>.
            </p>
            <div class="menu">
              <Predicates id={hub.id} properties={hub.properties} />
            </div>
          </div>
        )}
      </section>
      <Canvas task={task} graph={task.value} call={call}>
        {seed ? "" : "Choose a node to see what surrounds it."}
      </Canvas>
    </div>
  );
}
