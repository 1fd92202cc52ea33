import { useEffect, useState } from "preact/hooks";
import type { TermHits } from "../api/answers";
import { ask, link } from "../links/navigation";

// Each field shows one key of the link, and asks the question anew when it changes.

interface Keyed {
  name: string;
  label: string;
}

export function Choice({ name, label, choices }: Keyed & { choices: Record<string, string> }) {
  return (
    <label class="field">
      {label}
      <select value={link.value.get(name)} onChange={(event) => ask({ [name]: event.currentTarget.value })}>
        {Object.entries(choices).map(([value, text]) => (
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
        {...{ min, max }}
        value={dragged}
        onInput={(event) => setDragged(event.currentTarget.valueAsNumber)}
        onChange={(event) => ask({ [name]: event.currentTarget.value })}
      />
    </label>
  );
}

export function Toggle({ name, label, byDefault = false }: Keyed & { byDefault?: boolean }) {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={(link.value.get(name) || `${byDefault}`) === "true"}
        onChange={(event) => ask({ [name]: `${event.currentTarget.checked}` })}
      />
      {label}
    </label>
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
