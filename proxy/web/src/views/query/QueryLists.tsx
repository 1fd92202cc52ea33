import { useState } from "preact/hooks";
import type { QueryExample } from "./examples";
import { forgetHistory, pastQueries } from "./history";

const pastShownAtFirst = 4;

export function ExampleList({ examples, onPick }: { examples: QueryExample[]; onPick(query: string): void }) {
  return (
    <div>
      <h2>Examples</h2>
      <ul class="queries" aria-label="Examples">
        {examples.map(({ title, query }) => (
          <li key={query}>
            <button type="button" onClick={() => onPick(query)}>
              {title}
            </button>
          </li>
        ))}
      </ul>
    </div>
  );
}

function gistOf(query: string): string {
  return query
    .replace(/^\s*PREFIX.*$/gim, "")
    .replace(/\s+/g, " ")
    .trim();
}

function timeOf(at: number): string {
  return new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** A past query goes into the editor, and does not run by itself: it may be an update. */
export function HistoryList({ onPick }: { onPick(query: string): void }) {
  const [showsAll, setShowsAll] = useState(false);
  const all = pastQueries.value;
  const shown = showsAll ? all : all.slice(0, pastShownAtFirst);
  if (all.length === 0) {
    return null;
  }
  return (
    <div>
      <h2>History</h2>
      <ul class="queries" aria-label="History">
        {shown.map(({ query, at }) => (
          <li key={query}>
            <button type="button" title={query} onClick={() => onPick(query)}>
              <code>{gistOf(query)}</code>
              <small>{timeOf(at)}</small>
            </button>
          </li>
        ))}
      </ul>
      <div class="row apart">
        <button type="button" class="plain more" onClick={forgetHistory}>
          Forget the history
        </button>
        {shown.length < all.length && (
          <button type="button" class="plain more" onClick={() => setShowsAll(true)}>
            {all.length - shown.length} more
          </button>
        )}
      </div>
    </div>
  );
}
