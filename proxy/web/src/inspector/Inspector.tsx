import { ChevronDown, ChevronRight, ExternalLink, X } from "lucide-preact";
import { useState } from "preact/hooks";
import { operation } from "../api/client";
import { describe, type Nested, type Property, valuesOf } from "../api/nested";
import { useTask } from "../api/useTask";
import { Name } from "../controls/Name";
import { actionsOf, Share } from "../controls/Share";
import { Status } from "../controls/Status";
import { link, select } from "../links/navigation";
import { labelOf, scope } from "../terms/names";
import { isSchema, kindOf, webAddress, writeTerm } from "../terms/term";

const firstValues = 6;
const moreValues = 50;

/** The nested view of one node. */
export function Inspector({ id }: { id: string }) {
  const isResource = kindOf(id) !== "literal";
  return (
    <aside class="inspector" aria-label="Inspector">
      <header>
        <h2>{labelOf(id)}</h2>
        <button type="button" class="icon" aria-label="Close the inspector" onClick={() => select(undefined)}>
          <X size={17} />
        </button>
      </header>
      <p class="iri">
        {webAddress(id) ? (
          <a href={webAddress(id)} target="_blank" rel="noreferrer">
            {id} <ExternalLink size={11} />
          </a>
        ) : (
          id
        )}
      </p>
      {isResource && (
        <div class="row wrapping">
          <a class="button" href={link.value.to("around", { seed: id }).href}>
            Around
          </a>
          <a class="button" href={link.value.to("map", { seed: id }).href}>
            Map
          </a>
          <a class="button" href={link.value.to("paths", { from: id }).href}>
            Paths
          </a>
          <Share actions={actionsOf(operation("nested", { seed: writeTerm(id) }))} />
        </div>
      )}
      {isResource && <Resource id={id} within={[]} />}
    </aside>
  );
}

function Resource({ id, within }: { id: string; within: string[] }) {
  const task = useTask([id, scope.value], (_, { signal }) => describe(id, { limit: firstValues }, { signal }));
  const nested = task.value;
  const order = (property: Property) => (property.direction === "-" ? 2 : Number(!isSchema(property.predicate)));
  return (
    <div class="resource">
      <Status task={task} />
      {nested?.properties
        .toSorted((a, b) => order(a) - order(b))
        .map((property) => (
          <Values key={property.direction + property.predicate} nested={nested} property={property} within={[...within, id]} />
        ))}
    </div>
  );
}

function Values({ nested, property, within }: { nested: Nested; property: Property; within: string[] }) {
  const { predicate, direction, count } = property;
  const [limit, setLimit] = useState<number>();
  const longer = useTask(limit, (_, { signal }) =>
    describe(nested.id, { predicate: writeTerm(predicate), direction, limit }, { signal }),
  );
  const values = valuesOf(longer.value ?? nested, property);
  return (
    <div class="property">
      <h3 title={predicate}>
        {direction === "+" ? labelOf(predicate) : `← ${labelOf(predicate)}`} {count > 1 && <b>{count.toLocaleString()}</b>}
      </h3>
      <ul>
        {values.map((value) => (
          <Value key={value} id={value} within={within} />
        ))}
      </ul>
      <Status task={longer} />
      {values.length < count && (
        <button type="button" class="plain more" onClick={() => setLimit(values.length + moreValues)}>
          {(count - values.length).toLocaleString()} more
        </button>
      )}
    </div>
  );
}

function Value({ id, within }: { id: string; within: string[] }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      {within.includes(id) ? (
        <span class="twisty" title="It is open further up">
          ↩
        </span>
      ) : (
        kindOf(id) !== "literal" && (
          <button
            type="button"
            class="twisty"
            aria-expanded={isOpen}
            aria-label={`Open ${labelOf(id)}`}
            onClick={() => setOpen(!isOpen)}
          >
            {isOpen ? <ChevronDown size={14} /> : <ChevronRight size={14} />}
          </button>
        )
      )}
      <Name id={id} />
      {isOpen && <Resource id={id} within={within} />}
    </li>
  );
}
