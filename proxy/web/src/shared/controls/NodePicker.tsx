import { Search } from "lucide-preact";
import { useEffect, useId, useState } from "preact/hooks";
import type { Hit } from "../api/answers";
import { type Control, pauseInTyping } from "../api/client";
import { type Task, useTask } from "../api/useTask";
import { labelOf, names, useNames } from "../data/names";
import { nameOfHit, remarksOn, type SearchAnswer, search } from "../data/search";
import { qualifiersOf } from "../terms/namesakes";
import { expand } from "../terms/prefixes";

interface Props {
  label: string;
  value?: string;
  /** Shows the label only inside the box. */
  quiet?: boolean;
  onPick(id: string): void;
}

async function findHits(text: string, { signal }: Control): Promise<SearchAnswer> {
  const iri = expand(text);
  if (iri) {
    return { complete: true, nodes: [{ id: iri, description: iri }] };
  }
  await pauseInTyping(signal);
  return search(text, signal);
}

/** A search box with type-ahead. It also takes an IRI or a prefixed name. */
export function NodePicker({ label, value, quiet, onPick }: Props) {
  const id = useId();
  const [text, setText] = useState<string>();
  const [active, setActive] = useState(0);
  const [isEntered, setEntered] = useState(false);
  const task = useTask(text?.trim() || undefined, findHits);
  const hits = task.value?.nodes ?? [];
  const qualifiers = qualifiersOf(hits.map((hit) => ({ id: hit.id, label: nameOfHit(hit) })));
  useNames(value ? [value] : []);

  // Enter may come before the hits do, and then waits for them.
  useEffect(() => {
    if (isEntered && !task.loading) {
      setEntered(false);
      pick(hits[active]);
    }
  }, [isEntered, task.loading]);

  function pick(hit: Hit | undefined): void {
    if (hit) {
      names.value.note([hit]);
      setText(undefined);
      onPick(hit.id);
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move && hits.length > 0) {
      event.preventDefault();
      setActive((active + move + hits.length) % hits.length);
    } else if (event.key === "Enter") {
      setEntered(true);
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
            setEntered(false);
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
            <strong>{nameOfHit(hit)}</strong> {qualifiers.has(hit.id) && `(${qualifiers.get(hit.id)}) `}
            <span>{remarksOn(hit)}</span>
            <small>{hit.description ?? hit.id}</small>
          </div>
        ))}
      </div>
      {text?.trim() && hits.length === 0 && (
        <p class="hits none" role="status">
          {whyNoHits(task)}
        </p>
      )}
    </div>
  );
}

function whyNoHits(task: Task<SearchAnswer>): string {
  if (task.loading) {
    return "Searching…";
  }
  return task.problem?.message ?? task.value?.note ?? "No label matches.";
}
