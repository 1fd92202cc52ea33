import { House, Pencil, Tag } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { copy } from "../api/sharing";
import { useAnswer } from "../api/useTask";
import { actionsOf, Share } from "../controls/Share";
import { Status } from "../controls/Status";
import { link } from "../links/navigation";
import { kindOf, writeTerm } from "../terms/term";
import { Extent } from "./Extent";
import { type Facets, facetsCall, flatten, hrefOf, targetOf } from "./facets";
import { IndexTree } from "./IndexTree";

const groups = { variable: "Names", class: "Classes", property: "Properties" };

export function FacetsView() {
  const [q, node] = [link.value.get("q"), link.value.get("node")];
  const task = useAnswer<Facets>(facetsCall());
  const view = task.value;
  const [isEditing, setEditing] = useState(false);
  const [term, setTerm] = useState<string>();
  useEffect(() => {
    setTerm(undefined);
    setEditing(false);
  }, [q]);

  // Selecting in one list asks which items of the other go with it.
  const nameable = view?.extent.map(({ id }) => id).filter((id) => kindOf(id) !== "blank") ?? [];
  const narrowed = (query: string, ids: string[]) =>
    facetsCall({ q: `(${query}) and (${ids.map(writeTerm).join(" or ")})`, offset: 0, ...(term && { expand: [] }) });
  const zoomed = view && term && nameable.length > 0 ? targetOf(view, "zoom-in", term) : undefined;
  const having = useAnswer<Facets>(zoomed ? narrowed(zoomed, nameable) : undefined).value;
  const had = useAnswer<Facets>(view && !term && nameable.includes(node) ? narrowed(view.query, [node]) : undefined).value;
  const lit = new Set(
    flatten(had?.index ?? [])
      .filter((each) => each.count > 0)
      .map((each) => each.term),
  );
  const naming = view && targetOf(view, "naming");

  return (
    <div class="view facets">
      <section class="question" aria-label="Query">
        <a class="button icon" href={hrefOf("?")} aria-label="Everything" title="Everything">
          <House size={16} />
        </a>
        {isEditing || task.problem ? (
          <input
            key={q}
            type="text"
            aria-label="Query"
            defaultValue={view?.query ?? q}
            onChange={(event) => location.assign(hrefOf(event.currentTarget.value))}
          />
        ) : (
          <p class="words">
            {view?.words.map(({ label, query }, index) => {
              const text = label === "?" ? "anything" : label;
              return query ? (
                <a key={`${index}${label}`} href={hrefOf(query)} title="Move the focus here">
                  {text}
                </a>
              ) : (
                text
              );
            })}
          </p>
        )}
        <button
          type="button"
          class="icon"
          aria-label="Edit as text"
          title="Edit as text"
          aria-pressed={isEditing}
          onClick={() => setEditing(!isEditing)}
        >
          <Pencil size={16} />
        </button>
        {naming && (
          <a class="button icon" href={hrefOf(naming)} aria-label="Name the focus" title="Name the focus, to refer to it later">
            <Tag size={16} />
          </a>
        )}
        <Share actions={{ ...actionsOf(facetsCall()), "Copy as SPARQL": () => copy(view?.sparql ?? "") }} />
      </section>
      <Status task={task} />
      {view && (
        <div class="columns" aria-busy={task.loading}>
          <Extent
            key={view.query}
            view={view}
            lit={new Set(having?.extent.map(({ id }) => id))}
            onSelect={() => setTerm(undefined)}
          />
          <section class="index" aria-label="Index">
            {Object.entries(groups).map(([kind, title]) => {
              const terms = view.index.filter((each) => each.kind === kind);
              return (
                terms.length > 0 && (
                  <div key={kind} class={kind}>
                    <h2>{title}</h2>
                    <IndexTree terms={terms} view={view} lit={lit} chosen={term} onChoose={setTerm} />
                  </div>
                )
              );
            })}
          </section>
        </div>
      )}
    </div>
  );
}
