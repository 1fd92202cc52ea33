import { X } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import type { TermHits } from "../api/answers";
import { namerOf, useNames } from "../data/names";
import { followsOntology } from "../data/ontology";
import type { Changes } from "../links/link";
import { ask, link } from "../links/navigation";
import { NodePicker } from "./NodePicker";

// Each field shows one key of the link, and asks the question anew when it changes.

interface Keyed {
  name: string;
  label: string;
}

/** The choice with the empty key is the usual one, and comes first. */
export function Choice({
  name,
  label,
  choices,
  alsoChanges,
}: Keyed & { choices: Record<string, string>; alsoChanges?: Changes }) {
  const usualFirst = Object.entries(choices).toSorted(([a], [b]) => Number(b === "") - Number(a === ""));
  const chosen = Object.hasOwn(choices, link.value.get(name)) ? link.value.get(name) : "";
  return (
    <label class="field">
      {label}
      <select value={chosen} onChange={(event) => ask({ ...alsoChanges, [name]: event.currentTarget.value })}>
        {usualFirst.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Slider({ name, label, byDefault, min, max }: Keyed & { byDefault: number; min: number; max: number }) {
  const value = link.value.number(name, byDefault);
  const [dragged, setDragged] = useState(value);
  useEffect(() => setDragged(value), [value]);
  return (
    <label class="field">
      <span>
        {label} <b>{dragged}</b>
      </span>
      <input
        type="range"
        min={min}
        max={Math.max(max, value)}
        value={dragged}
        onInput={(event) => setDragged(event.currentTarget.valueAsNumber)}
        onChange={(event) => ask({ [name]: event.currentTarget.value })}
      />
    </label>
  );
}

export function Toggle({ name, label, byDefault = false }: Keyed & { byDefault?: boolean }) {
  const isOn = link.value.get(name) ? link.value.isOn(name) : byDefault;
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={isOn}
        onChange={(event) => ask({ [name]: String(event.currentTarget.checked) })}
      />
      {label}
    </label>
  );
}

/** Which of the predicates of RDF, RDFS and OWL wildcards follow. The second toggle shows once a note has led to it. */
export function WildcardReach() {
  return (
    <>
      <Toggle name="ontology" label="Follow subclasses and restrictions" byDefault={followsOntology()} />
      {link.value.get("schema") && <Toggle name="schema" label="Follow every predicate" />}
    </>
  );
}

/** A key that repeats. The box holds the first node, and the others stand below it. */
export function Nodes({ name, label }: Keyed) {
  const ids = link.value.all(name);
  const [first, ...others] = ids;
  const [isAdding, setAdding] = useState(false);
  const nameOf = namerOf(ids);
  useNames(ids);

  function add(id: string): void {
    setAdding(false);
    ask({ [name]: [...new Set([...ids, id])] });
  }

  return (
    <div class="field nodes">
      <NodePicker label={label} value={first} onPick={(id) => ask({ [name]: [id, ...others] })} />
      {first && !isAdding && (
        <button
          type="button"
          class="plain another"
          aria-label={`Add another to ${label}`}
          onClick={() => setAdding(true)}
        >
          Add another
        </button>
      )}
      <ul class="chips">
        {others.map((id) => (
          <li key={id}>
            {nameOf(id)}
            <button
              type="button"
              class="twisty"
              aria-label={`Remove ${nameOf(id)}`}
              onClick={() => ask({ [name]: ids.filter((other) => other !== id) })}
            >
              <X size={13} />
            </button>
          </li>
        ))}
      </ul>
      {isAdding && <NodePicker label={`Also ${label.toLowerCase()}`} quiet onPick={add} />}
    </div>
  );
}

/** The words that the user cares about, and how each of them fared. */
export function Terms({ report }: { report?: TermHits[] }) {
  const terms = link.value.get("terms");
  return (
    <div class="field">
      <label class="field">
        Words you care about
        <input
          key={terms}
          type="text"
          placeholder='logic "type system"'
          defaultValue={terms}
          onChange={(event) => ask({ terms: event.currentTarget.value })}
        />
      </label>
      <ul class="chips">
        {report?.map(({ term, hits, suggestion }) => (
          <li key={term} class={hits === 0 ? "missed" : ""}>
            {term} <b>{hits}</b>
            {suggestion && (
              <button type="button" class="plain" onClick={() => ask({ terms: terms.replace(term, () => suggestion) })}>
                {suggestion}?
              </button>
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}
