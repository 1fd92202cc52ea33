import { Search } from "lucide-preact";
import { useId, useState } from "preact/hooks";
import type { GraphNode } from "../api/answers";
import { operation, run } from "../api/client";
import { useTask } from "../api/useTask";
import { labelOf, names, useNames } from "../terms/names";
import { expand, plainName } from "../terms/term";

interface Hit extends GraphNode {
  /** The text that holds the words, which may be a synonym. */
  matched?: string;
  description?: string;
  types?: { label: string }[];
}

interface Props {
  label: string;
  value?: string;
  /** Shows the label only inside the box. */
  quiet?: boolean;
  onPick(id: string): void;
}

async function search(text: string, { signal }: { signal?: AbortSignal }): Promise<Hit[]> {
  const iri = expand(text);
  if (iri) {
    return [{ id: iri, description: iri }];
  }
  // The next key cancels this, so a request goes out only in a pause.
  await new Promise((resolve) => setTimeout(resolve, 160));
  return (await run<{ nodes: Hit[] }>(operation("search", { q: text, limit: 8, explain: false }), { signal })).nodes;
}

/** What tells a hit from its namesakes, and why it was found if its label does not show that. */
function remarksOn({ label, matched, types = [] }: Hit): string {
  const synonym = label && matched && matched !== label ? [`also “${matched}”`] : [];
  return [...types.map((type) => type.label), ...synonym].join(", ");
}

/** A search box with type-ahead. It also takes an IRI or a prefixed name. */
export function NodePicker({ label, value, quiet, onPick }: Props) {
  const id = useId();
  const [text, setText] = useState<string>();
  const [active, setActive] = useState(0);
  const task = useTask(text?.trim() || undefined, search);
  const hits = task.value ?? [];
  useNames(value ? [value] : []);

  function pick(hit: Hit | undefined): void {
    if (hit) {
      names.value.note([hit]);
      setText(undefined);
      onPick(hit.id);
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      setActive((active + (event.key === "ArrowDown" ? 1 : hits.length - 1)) % (hits.length || 1));
    } else if (event.key === "Enter" && !task.loading) {
      pick(hits[active]);
    } else if (event.key === "Escape") {
      setText(undefined);
    }
  }

  return (
    <div class="picker field">
      <label for={id} class={quiet ? "unseen" : ""}>
        {label}
      </label>
      <div class="box">
        <Search size={15} />
        <input
          id={id}
          type="text"
          role="combobox"
          autocomplete="off"
          spellcheck={false}
          placeholder={quiet ? label : "Search by name"}
          aria-expanded={hits.length > 0}
          aria-controls={`${id}-hits`}
          aria-activedescendant={hits[active] && `${id}-${active}`}
          value={text ?? (value ? labelOf(value) : "")}
          onInput={(event) => {
            setText(event.currentTarget.value);
            setActive(0);
          }}
          onFocus={(event) => event.currentTarget.select()}
          onBlur={() => setText(undefined)}
          onKeyDown={onKeyDown}
        />
      </div>
      <div id={`${id}-hits`} class="hits" role="listbox" aria-label={`Matches for ${label}`} hidden={hits.length === 0}>
        {hits.map((hit, index) => (
          <div
            key={hit.id}
            id={`${id}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            onMouseDown={(event) => {
              event.preventDefault();
              pick(hit);
            }}
          >
            <strong>{hit.label ?? plainName(hit.id)}</strong> <span>{remarksOn(hit)}</span>
            <small>{hit.description ?? hit.id}</small>
          </div>
        ))}
      </div>
      {text?.trim() && hits.length === 0 && (
        <p class="hits none">{task.loading ? "Searching…" : (task.problem?.message ?? "Nothing has such a label.")}</p>
      )}
    </div>
  );
}
