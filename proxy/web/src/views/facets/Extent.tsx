import { useEffect, useState } from "preact/hooks";
import { useAnswer } from "../../shared/api/useTask";
import { Pager } from "../../shared/controls/Pager";
import { Status } from "../../shared/controls/Status";
import { go, link, select } from "../../shared/links/navigation";
import { qualifiersOf } from "../../shared/terms/namesakes";
import { counted } from "../../shared/terms/numbers";
import { isIri, plainName, writeTerm } from "../../shared/terms/term";
import { extentPage, type Facets, facetsCall, hrefOf } from "./facets";

function instancesOf({ extent }: Facets) {
  const labelled = extent.map(({ id, label = plainName(id) }) => ({ id, label }));
  const qualifiers = qualifiersOf(labelled);
  return labelled.map(({ id, label }) => ({
    id,
    name: qualifiers.has(id) ? `${label} (${qualifiers.get(id)})` : label,
  }));
}

/** A page of what matches the query. Ticked instances are examples, from which a query can be made. */
export function Extent({ view, lit, onSelect }: { view: Facets; lit: Set<string>; onSelect(): void }) {
  const [ticked, setTicked] = useState<string[]>([]);
  const [examples, setExamples] = useState<string[]>();
  const shared = useAnswer<Facets>(
    examples && facetsCall({ q: "?", example: examples.map(writeTerm), expand: [], limit: 0 }),
  );

  useEffect(() => {
    if (shared.value) {
      location.assign(hrefOf(shared.value.query));
    }
  }, [shared.value]);

  function toggle(id: string): void {
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked, id]);
  }

  function inspect(id: string): void {
    onSelect();
    select({ node: id });
  }

  return (
    <section class="extent" aria-label="Extent">
      <h2>{counted(view.count, "match", "matches")}</h2>
      <ul>
        {instancesOf(view).map(({ id, name }) => (
          <li key={id} class={lit.has(id) ? "lit" : ""} aria-current={id === link.value.get("node")}>
            <input
              type="checkbox"
              aria-label={`Take ${name} as an example`}
              disabled={!isIri(id)}
              checked={ticked.includes(id)}
              onChange={() => toggle(id)}
            />
            <button type="button" title={id} onClick={() => inspect(id)}>
              {name}
            </button>
          </li>
        ))}
      </ul>
      <Status task={shared} />
      <Pager
        offset={link.value.number("offset", 0)}
        pageSize={extentPage}
        total={view.count}
        onTurn={(offset) => go(link.value.with({ offset }))}
      />
      <button
        type="button"
        class="primary"
        disabled={ticked.length === 0}
        title="Tick some examples first"
        onClick={() => setExamples(ticked)}
      >
        More like these
      </button>
    </section>
  );
}
