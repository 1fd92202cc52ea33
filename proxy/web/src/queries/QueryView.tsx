import { Play } from "lucide-preact";
import { useState } from "preact/hooks";
import { about } from "../api/about";
import { callOf } from "../api/client";
import { asCurl, copy, save } from "../api/sharing";
import { givesGraph } from "../api/sparql";
import { useTask } from "../api/useTask";
import { Editor } from "../controls/Editor";
import { Share } from "../controls/Share";
import { amend, ask, link } from "../links/navigation";
import { useVocabulary } from "../terms/vocabulary";
import { Associations } from "./Associations";
import { ResultGraph, ResultTable } from "./Results";
import { runOnTrail } from "./trail";

const words =
  `SELECT CONSTRUCT DESCRIBE ASK WHERE DISTINCT OPTIONAL FILTER UNION MINUS VALUES BIND SERVICE GROUP ORDER LIMIT OFFSET
  pt:args pt:seed pt:expr pt:map pt:region pt:paths pt:reaches pt:reachable pt:distance pt:degree pt:label pt:interest`.split(
    /\s+/,
  );

const ofTheSample = `SELECT ?language ?year (pt:degree(?language) AS ?links) WHERE {
  ?language ex:paradigm ex:Functional ; ex:year ?year .
}
ORDER BY DESC(?links) LIMIT 20`;

/** What the user has run in this page. Anything else came in a link, and runs by itself only if it cannot be an update. */
const approved = new Set<string>();
const suspect = /insert|delete|load|clear|drop|create|add|move|copy|modify|alter|define|get:|bif|sql|\\/i;

/** The query with a PREFIX line for each known prefix that it uses and does not declare. */
function declared(query: string): string {
  const missing = Object.entries(about.prefixes).filter(
    ([prefix]) => new RegExp(`(?<![\\w:/#-])${prefix}:`).test(query) && !new RegExp(`PREFIX\\s+${prefix}:`, "i").test(query),
  );
  return missing.map(([prefix, iri]) => `PREFIX ${prefix}: <${iri}>\n`).join("") + query;
}

export function QueryView() {
  const query = link.value.get("query");
  const opening =
    query || declared(about.source === "sample" ? ofTheSample : "SELECT * WHERE {\n  ?subject ?predicate ?object\n}\nLIMIT 20");
  const [draft, setDraft] = useState(opening);
  const [runs, setRuns] = useState(0);

  const mayRun = query && (approved.has(query) || !suspect.test(query));
  const task = useTask(mayRun ? { query, runs } : undefined, (input, { signal }) => runOnTrail(input.query, signal));
  const completions = [...useVocabulary(), ...words.map((label) => ({ label }))];
  const shown = link.value.choice("as", givesGraph(query) ? ["graph", "table"] : ["table", "graph"]);
  const call = callOf("sparql", { query: declared(draft) });

  function submit(text: string): void {
    approved.add(declared(text));
    setRuns(runs + 1);
    ask({ query: declared(text) });
  }

  return (
    <div class="view query">
      <div class="stack">
        <Editor
          label="SPARQL query"
          multiline
          value={opening}
          completions={completions}
          problem={task.problem}
          onInput={setDraft}
          onSubmit={submit}
        />
        <div class="tools">
          <button type="button" class="primary" title="Ctrl+Enter" onClick={() => submit(draft)}>
            <Play size={14} /> Run
          </button>
          <span class="size">{task.value && `${task.value.rows.length.toLocaleString()} rows`}</span>
          {["Table", "Graph"].map((name) => (
            <button
              key={name}
              type="button"
              aria-pressed={shown === name.toLowerCase()}
              onClick={() => amend({ as: name.toLowerCase() })}
            >
              {name}
            </button>
          ))}
          <Share
            actions={{
              "Download results": () =>
                givesGraph(draft) ? save(call, "results.ttl", "text/turtle") : save(call, "results.csv", "text/csv"),
              "Copy as curl": () => copy(asCurl(call)),
            }}
          />
        </div>
        {shown === "graph" ? <ResultGraph task={task} /> : <ResultTable task={task} />}
      </div>
      <Associations />
    </div>
  );
}
