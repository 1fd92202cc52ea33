import type { PathsAnswer } from "../../shared/api/answers";
import type { Task } from "../../shared/api/useTask";
import { Choice, Nodes, Slider, Terms, Toggle, WildcardReach } from "../../shared/controls/fields";
import { ask, link } from "../../shared/links/navigation";
import { StepField, UntilField, ViaField } from "./patternFields";
import { anyLength, defaults, goalOf, modeOf, steppingOf } from "./question";

const goals = { "": "Given nodes", until: "Nodes of a kind", cycles: "The start again (cycles)" };
const modes = { "": "The best", shortest: "The shortest", cheapest: "The cheapest" };
const steppings = { "": "Any link", via: "A path expression", step: "A SPARQL pattern" };
const turns = { "": "Any number", 0: "None", 1: "At most one", 2: "At most two" };

/** Everything that path search can be asked. */
export function PathQuestion({ task }: { task: Task<PathsAnswer> }) {
  const current = link.value;
  const goal = goalOf(current);
  const stepping = steppingOf(current);
  const isCheapest = modeOf(current) === "cheapest";
  return (
    <section class="panel" aria-label="Question">
      <Nodes name="from" label="From" />
      {goal === "nodes" && <Nodes name="to" label="To" />}
      {goal === "until" && <UntilField problem={task.problem} />}
      <div class="pair">
        <Choice name="goal" label="End at" choices={goals} />
        <ModeChoice />
      </div>
      {!isCheapest && <Length />}
      {!isCheapest && <Choice name="along" label="Step along" choices={steppings} />}
      {stepping === "via" && <ViaField problem={task.problem} />}
      {stepping === "step" && <StepField problem={task.problem} isWeighted={isCheapest} />}
      {!isCheapest && <Terms report={task.value?.terms} />}
      <div class="pair">
        {!isCheapest && <Ranking />}
        <Direction followsPattern={stepping === "step"} />
      </div>
      {!isCheapest && <Toggle name="count" label="Count all paths" />}
      <WildcardReach />
      <details class="further wide" open={["limit", "least", "turns"].some((key) => current.get(key))}>
        <summary>More</summary>
        <Slider name="limit" label="Paths to show" byDefault={defaults.limit} min={1} max={100} />
        {!isCheapest && <Slider name="least" label="Fewest steps" byDefault={1} min={1} max={6} />}
        <Choice name="turns" label="Changes of direction" choices={turns} />
      </details>
    </section>
  );
}

/** Only the shortest paths can be looked for at any depth, so another mode brings the usual length back. */
function ModeChoice() {
  const isUnbounded = link.value.number("length", defaults.length) >= anyLength;
  return <Choice name="mode" label="Find" choices={modes} alsoChanges={isUnbounded ? { length: undefined } : {}} />;
}

function Length() {
  const isUnbounded = link.value.number("length", defaults.length) >= anyLength;
  return (
    <>
      {!isUnbounded && <Slider name="length" label="Most steps" byDefault={defaults.length} min={1} max={6} />}
      {(isUnbounded || modeOf(link.value) === "shortest") && (
        <label class="toggle">
          <input
            type="checkbox"
            checked={isUnbounded}
            onChange={() => ask({ length: isUnbounded ? undefined : anyLength })}
          />
          However many steps it takes
        </label>
      )}
    </>
  );
}

function Ranking() {
  const usual = link.value.get("terms") ? "Your words" : "Fewest steps";
  return <Choice name="rank" label="Best first by" choices={{ "": usual, rarity: "Rare links, few hubs" }} />;
}

/** A pattern is followed forward unless the user says otherwise, and a link either way. */
function Direction({ followsPattern }: { followsPattern: boolean }) {
  const forPattern = { "": "Forward", any: "Either way", in: "Backward" };
  const forLinks = { "": "Either way", out: "Forward", in: "Backward" };
  return <Choice name="direction" label="Follow links" choices={followsPattern ? forPattern : forLinks} />;
}
