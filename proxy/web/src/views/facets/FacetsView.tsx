import { useEffect, useState } from "preact/hooks";
import { useAnswer } from "../../shared/api/useTask";
import { OneSource } from "../../shared/controls/OneSource";
import { Status } from "../../shared/controls/Status";
import { link } from "../../shared/links/navigation";
import { Extent } from "./Extent";
import { type Facets, facetsCall } from "./facets";
import { useInstancesHaving, useTermsOf } from "./highlights";
import { Index } from "./IndexTree";
import { QuestionBar } from "./QuestionBar";
import "./facets.css";

export function FacetsView() {
  const q = link.value.get("q");
  const task = useAnswer<Facets>(facetsCall());
  const view = task.value;
  const [chosenTerm, setChosenTerm] = useState<string>();
  useEffect(() => setChosenTerm(undefined), [q]);

  // Selecting in one list lights the items of the other that go with it.
  const litInstances = useInstancesHaving(chosenTerm, view);
  const litTerms = useTermsOf(chosenTerm ? undefined : link.value.get("node"), view);

  return (
    <div class="view facets">
      <QuestionBar key={q} view={view} hasFailed={task.problem !== undefined} />
      <OneSource />
      <Status task={task} />
      {view && (
        <div class="columns" aria-busy={task.loading}>
          <Extent key={view.query} view={view} lit={litInstances} onSelect={() => setChosenTerm(undefined)} />
          <Index view={view} lit={litTerms} chosen={chosenTerm} onChoose={setChosenTerm} />
        </div>
      )}
    </div>
  );
}
