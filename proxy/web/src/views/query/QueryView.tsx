import { Play } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { callOf } from "../../shared/api/client";
import { asCurl, copy } from "../../shared/api/sharing";
import { givesGraph, type QueryResult, sparqlRoute } from "../../shared/api/sparql";
import { useTask } from "../../shared/api/useTask";
import { Editor } from "../../shared/controls/Editor";
import { OneSource } from "../../shared/controls/OneSource";
import { Share } from "../../shared/controls/Share";
import { useSparqlCompletions } from "../../shared/controls/sparqlCompletion";
import { scope } from "../../shared/data/names";
import { useOverview } from "../../shared/data/overview";
import { amend, ask, link } from "../../shared/links/navigation";
import { counted } from "../../shared/terms/numbers";
import { Associations } from "./Associations";
import { declared } from "./declarations";
import { downloadsOf } from "./downloads";
import { queryExamplesOf } from "./examples";
import { remember } from "./history";
import { Plan, whoAnswered } from "./Plan";
import { ExampleList, HistoryList } from "./QueryLists";
import { ResultGraph, ResultTable } from "./Results";
import { runOnTrail } from "./trail";
import { placeOf, useMistake } from "./useMistake";
import "./query.css";

/** What the user has run in this page. Anything else came in a link, and runs by itself only if it cannot be an update. */
const approved = new Set<string>();
const suspect = /insert|delete|load|clear|drop|create|add|move|copy|modify|alter|define|get:|bif|sql|\\/i;

const tabs = { table: "Table", graph: "Graph", plan: "Plan" };

function summaryOf({ rows, milliseconds, evaluated }: QueryResult): string {
  return `${counted(rows.length, "row")} in ${milliseconds.toLocaleString()} ms${whoAnswered(evaluated)}`;
}

export function QueryView() {
  const query = link.value.get("query");
  const examples = queryExamplesOf(useOverview().value);
  const [draft, setDraft] = useState(query);
  const [isTouched, setTouched] = useState(false);
  const [runs, setRuns] = useState(0);
  const mayRun = query !== "" && (approved.has(query) || !suspect.test(query));
  const task = useTask(mayRun ? { query, runs, scope: scope.value } : undefined, (_, { signal }) =>
    runOnTrail(query, signal),
  );
  const mistake = useMistake(draft, draft === query ? task.problem : undefined);
  const shown = link.value.choice("as", givesGraph(query) ? ["graph", "table", "plan"] : ["table", "graph", "plan"]);
  const call = callOf(sparqlRoute(), { query: declared(draft) });

  // The first example fills an empty editor, but never takes the place of what the user has begun.
  const opening = query || (isTouched ? undefined : examples[0]?.query);
  useEffect(() => setDraft((typed) => opening ?? typed), [opening]);

  function submit(text: string): void {
    const whole = declared(text);
    approved.add(whole);
    remember(whole);
    setDraft(whole);
    setRuns(runs + 1);
    ask({ query: whole });
  }

  function onInput(text: string): void {
    setTouched(isTouched || text !== draft);
    setDraft(text);
  }

  return (
    <div class="view query">
      <div class="stack">
        <Editor
          label="SPARQL query"
          multiline
          value={draft}
          completions={useSparqlCompletions()}
          mistake={mistake}
          onInput={onInput}
          onSubmit={submit}
        />
        <p class="mistake" role="status">
          {mistake && `${placeOf(mistake, draft)}: ${mistake.message}`}
        </p>
        <div class="tools">
          <button type="button" class="primary" title="Ctrl+Enter" onClick={() => submit(draft)}>
            <Play size={14} /> Run
          </button>
          <span class="size">{task.value && !task.loading && summaryOf(task.value)}</span>
          <div class="switch">
            {Object.entries(tabs).map(([tab, name]) => (
              <button key={tab} type="button" aria-pressed={shown === tab} onClick={() => amend({ as: tab })}>
                {name}
              </button>
            ))}
          </div>
          <Share actions={{ ...downloadsOf(task.value), "Copy as curl": () => copy(asCurl(call)) }} />
        </div>
        {shown === "table" && <ResultTable task={task} />}
        {shown === "graph" && <ResultGraph task={task} />}
        {shown === "plan" && (
          <Plan query={declared(draft)} evaluated={draft === query ? task.value?.evaluated : undefined} />
        )}
      </div>
      <section class="panel aside" aria-label="Other queries">
        <OneSource />
        <ExampleList examples={examples} onPick={submit} />
        <HistoryList onPick={setDraft} />
        <Associations />
      </section>
    </div>
  );
}
