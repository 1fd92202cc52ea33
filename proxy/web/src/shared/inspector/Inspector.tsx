import { ChevronDown, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import { operation } from "../api/client";
import { useTask } from "../api/useTask";
import { Name } from "../controls/Name";
import { actionsOf, Share } from "../controls/Share";
import { Status } from "../controls/Status";
import { labelOf, type Namer, namerOf, scope } from "../data/names";
import { findNeighbours, type Neighbours } from "../data/neighbours";
import { keyOf } from "../data/steps";
import { link, select } from "../links/navigation";
import { isLiteral, isSchema, writeTerm } from "../terms/term";
import { Address } from "./Address";
import { SidePanel } from "./SidePanel";

const firstValues = 6;

/** The properties of one node, whose values open in place. */
export function Inspector({ id }: { id: string }) {
  return (
    <SidePanel label="Inspector" title={labelOf(id)} onClose={() => select()}>
      <Address id={id} />
      {!isLiteral(id) && (
        <>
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
          <Resource id={id} within={[]} />
        </>
      )}
    </SidePanel>
  );
}

/** What describes the node comes first, then its own properties, and last those that point at it. */
function rankOf({ predicate, direction }: Neighbours): number {
  if (direction === "-") {
    return 2;
  }
  return isSchema(predicate) ? 0 : 1;
}

function Resource({ id, within }: { id: string; within: string[] }) {
  const task = useTask([id, scope.value], (_, { signal }) =>
    findNeighbours({ seed: writeTerm(id), limit: firstValues }, { signal }),
  );
  const properties = task.value?.properties ?? [];
  const nameOf = namerOf(properties.map((property) => property.predicate));
  const ordered = properties.toSorted(
    (a, b) => rankOf(a) - rankOf(b) || nameOf(a.predicate).localeCompare(nameOf(b.predicate)),
  );
  return (
    <div class="resource">
      <Status task={task} />
      {ordered.map((property) => (
        <Values
          key={property.direction + property.predicate}
          hub={id}
          property={property}
          nameOf={nameOf}
          within={within}
        />
      ))}
    </div>
  );
}

function Values({
  hub,
  property,
  nameOf,
  within,
}: {
  hub: string;
  property: Neighbours;
  nameOf: Namer;
  within: string[];
}) {
  const { predicate, direction, count, values } = property;
  const nameOfValue = namerOf(values);
  return (
    <div class="property">
      <h3 title={predicate}>
        {direction === "-" && "← "}
        {nameOf(predicate)} {count > 1 && <b>{count.toLocaleString()}</b>}
      </h3>
      <ul>
        {values.map((value) => (
          <Value key={value} id={value} nameOf={nameOfValue} within={[...within, hub]} />
        ))}
      </ul>
      {values.length < count && (
        <button
          type="button"
          class="plain more"
          onClick={() => select({ group: keyOf({ hub, predicate, direction }) })}
        >
          {(count - values.length).toLocaleString()} more
        </button>
      )}
    </div>
  );
}

function Value({ id, nameOf, within }: { id: string; nameOf: Namer; within: string[] }) {
  const [isOpen, setOpen] = useState(false);
  const isOpenAbove = within.includes(id);
  return (
    <li>
      {isOpenAbove && (
        <span class="twisty" title="It is open further up">
          ↩
        </span>
      )}
      {!isOpenAbove && !isLiteral(id) && (
        <button
          type="button"
          class="twisty"
          aria-expanded={isOpen}
          aria-label={`Open ${nameOf(id)}`}
          onClick={() => setOpen(!isOpen)}
        >
          {isOpen ? <ChevronDown size={14} /> : <ChevronRight size={14} />}
        </button>
      )}
      <Name id={id} nameOf={nameOf} />
      {isOpen && <Resource id={id} within={within} />}
    </li>
  );
}
