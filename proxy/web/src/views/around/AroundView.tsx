import type { CountedGroup } from "../../shared/api/answers";
import { useTask } from "../../shared/api/useTask";
import { Canvas } from "../../shared/canvas/Canvas";
import { CountedList } from "../../shared/controls/CountedList";
import { Slider, Terms, Toggle, WildcardReach } from "../../shared/controls/fields";
import { NodePicker } from "../../shared/controls/NodePicker";
import { namerOf } from "../../shared/data/names";
import { useWildcardReach } from "../../shared/data/ontology";
import { captionOf, keyOf } from "../../shared/data/steps";
import { ask, link, select } from "../../shared/links/navigation";
import { sumOf } from "../../shared/terms/numbers";
import { defaults, explore, questionOf } from "./explore";

/** With more in its groups, a neighbourhood is too large for the canvas. */
const mostDrawable = 5000;

export function AroundView() {
  const current = link.value;
  const seed = current.get("seed");
  const hasTerms = current.get("terms") !== "";
  const question = questionOf(current, useWildcardReach());
  const task = useTask(question, explore);
  const groups = task.value?.groups ?? [];
  return (
    <div class="view">
      <section class="panel" aria-label="Question">
        <NodePicker label="Around" value={seed} onPick={(id) => ask({ seed: id, all: undefined })} />
        <Slider name="radius" label="Steps" byDefault={defaults.radius} min={1} max={5} />
        <Terms report={task.value?.terms} />
        {hasTerms && <Slider name="limit" label="Matches to keep" byDefault={defaults.limit} min={1} max={100} />}
        {hasTerms && <Slider name="beta" label="Pull of the words (β)" byDefault={defaults.beta} min={0} max={20} />}
        <Toggle name="literals" label="Show literals" />
        <WildcardReach />
        {groups.length > 0 && <LargeGroups groups={groups} seed={seed} />}
      </section>
      <Canvas task={task} graph={task.value} call={question?.call}>
        {seed ? "" : "Choose a node to see what surrounds it."}
      </Canvas>
    </div>
  );
}

function LargeGroups({ groups, seed }: { groups: CountedGroup[]; seed: string }) {
  const nameOf = namerOf(groups.map((group) => group.predicate));
  const ownGroups = groups.filter((group) => group.hub === seed);
  const items = ownGroups.map((group) => ({
    key: keyOf(group),
    label: captionOf(group, nameOf),
    title: group.predicate,
    count: group.count,
    isCurrent: keyOf(group) === link.value.get("group"),
    onPick: () => select({ group: keyOf(group) }),
  }));
  const canAllBeDrawn = sumOf(groups.map((group) => group.count)) <= mostDrawable;
  return (
    <div class="field wide">
      <p>
        A large group is drawn as one node. Open it to search its members
        {canAllBeDrawn && (
          <>
            , or <a href={link.value.asking({ all: "true" }).href}>draw them all</a>
          </>
        )}
        .
      </p>
      <CountedList label="Large groups" items={items} atFirst={10} />
    </div>
  );
}
