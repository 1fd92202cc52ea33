import { House, Pencil, Tag } from "lucide-preact";
import { useState } from "preact/hooks";
import { copy } from "../../shared/api/sharing";
import { actionsOf, Share } from "../../shared/controls/Share";
import { link } from "../../shared/links/navigation";
import { type Facets, facetsCall, hrefOf, targetOf } from "./facets";

/** The query in words, or as text to edit. */
export function QuestionBar({ view, hasFailed }: { view?: Facets; hasFailed: boolean }) {
  const [isEditing, setEditing] = useState(false);
  const naming = view && targetOf(view, "naming");
  return (
    <section class="question" aria-label="Query">
      <a class="button icon" href={hrefOf("?")} aria-label="Everything" title="Everything">
        <House size={16} />
      </a>
      {isEditing || hasFailed ? (
        <input
          type="text"
          aria-label="Query"
          defaultValue={view?.query ?? link.value.get("q")}
          onChange={(event) => location.assign(hrefOf(event.currentTarget.value))}
        />
      ) : (
        <Words words={view?.words ?? []} />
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
        <a
          class="button icon"
          href={hrefOf(naming)}
          aria-label="Name the focus"
          title="Name the focus, to refer to it later"
        >
          <Tag size={16} />
        </a>
      )}
      <Share actions={{ ...actionsOf(facetsCall()), "Copy as SPARQL": () => copy(view?.sparql ?? "") }} />
    </section>
  );
}

function Words({ words }: Pick<Facets, "words">) {
  const numbered = words.map(({ label, query }, index) => ({ text: label === "?" ? "anything" : label, query, index }));
  return (
    <p class="words">
      {numbered.map(({ text, query, index }) =>
        query ? (
          <a key={index} href={hrefOf(query)} title="Move the focus here">
            {text}
          </a>
        ) : (
          text
        ),
      )}
    </p>
  );
}
