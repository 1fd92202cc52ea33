import { useEffect, useState } from "preact/hooks";
import { useAnswer } from "../api/useTask";
import { Status } from "../controls/Status";
import { go, link, select } from "../links/navigation";
import { kindOf, plainName, writeTerm } from "../terms/term";
import { extentPage, type Facets, facetsCall, hrefOf } from "./facets";

export function Extent({ view, lit, onSelect }: { view: Facets; lit: Set<string>; onSelect(): void }) {
  const [examples, setExamples] = useState<string[]>([]);
  const [asked, setAsked] = useState<string[]>();
  const shared = useAnswer<Facets>(asked && facetsCall({ q: "?", example: asked.map(writeTerm), expand: [], limit: 0 }));
  const offset = link.value.number("offset", 0);
  const turn = (by: number) => go(link.value.with({ offset: offset + by * extentPage }));
  useEffect(() => shared.value && location.assign(hrefOf(shared.value.query)), [shared.value]);

  return (
    <section class="extent" aria-label="Extent">
      <h2>
        {view.count.toLocaleString()} {view.count === 1 ? "match" : "matches"}
      </h2>
      <ul>
        {view.extent.map(({ id, label = plainName(id) }) => (
          <li key={id} class={lit.has(id) ? "lit" : ""} aria-current={id === link.value.get("node")}>
            <input
              type="checkbox"
              aria-label={`Take ${label} as an example`}
              disabled={kindOf(id) !== "iri"}
              checked={examples.includes(id)}
              onChange={() => setExamples(examples.includes(id) ? examples.filter((other) => other !== id) : [...examples, id])}
            />
            <button
              type="button"
              title={id}
              onClick={() => {
                onSelect();
                select(id);
              }}
            >
              {label}
            </button>
          </li>
        ))}
      </ul>
      <Status task={shared} />
      <div class="row wrapping">
        <button type="button" disabled={offset === 0} onClick={() => turn(-1)}>
          Previous
        </button>
        <button type="button" disabled={offset + extentPage >= view.count} onClick={() => turn(1)}>
          Next
        </button>
        <button
          type="button"
          class="primary"
          disabled={examples.length === 0}
          title="Tick some examples first"
          onClick={() => setAsked(examples)}
        >
          More like these
        </button>
      </div>
    </section>
  );
}
