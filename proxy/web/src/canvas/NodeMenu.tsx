import { useEffect, useRef } from "preact/hooks";
import { describe, type Property } from "../api/nested";
import { useTask } from "../api/useTask";
import { go, link } from "../links/navigation";
import { labelOf } from "../terms/names";
import { isSchema, kindOf } from "../terms/term";
import { hide, open, openedOf, openProperty } from "./edits";

export interface Spot {
  id: string;
  x: number;
  y: number;
}

/** A node's predicates with their counts. Each click adds a page of one to the canvas. */
export function Predicates({ id, properties }: { id: string; properties: Property[] }) {
  return (
    <>
      {properties
        .toSorted((a, b) => Number(isSchema(a.predicate)) - Number(isSchema(b.predicate)) || b.count - a.count)
        .map((property) => (
          <button
            key={property.direction + property.predicate}
            type="button"
            title={property.predicate}
            disabled={openedOf(id, property) >= property.count}
            onClick={() => openProperty(id, property)}
          >
            <span>
              {property.direction === "+" ? "→" : "←"} {labelOf(property.predicate)}
            </span>
            <b>{property.count.toLocaleString()}</b>
          </button>
        ))}
    </>
  );
}

export function NodeMenu({ spot: { id, x, y }, onClose }: { spot: Spot; onClose(): void }) {
  const menu = useRef<HTMLDivElement>(null);
  const isResource = kindOf(id) !== "literal";
  const counts = useTask(isResource ? id : undefined, (node, { signal }) => describe(node, { limit: 0 }, { signal }));
  const current = link.value;
  const end = (own: string, other: string) => () =>
    go(current.to("paths", { [own]: id, [other]: current.get(other) || current.all("seed").find((seed) => seed !== id) }));
  const actions = {
    "Centre here": () => go(current.to("around", { seed: id })),
    "Show literals": () => open(id, "literals"),
    "Path from here": end("from", "to"),
    "Path to here": end("to", "from"),
  };
  useEffect(() => menu.current?.querySelector("button")?.focus(), [id]);

  return (
    <div
      ref={menu}
      class="menu floating"
      role="dialog"
      aria-label={`Actions on ${labelOf(id)}`}
      style={{ left: `min(${x}px, 100% - 250px)`, top: `max(0px, min(${y}px, 100% - 380px))` }}
      onClick={onClose}
      onKeyDown={(event) => event.key === "Escape" && onClose()}
    >
      <strong>{labelOf(id)}</strong>
      {Object.entries({ ...(isResource && actions), Hide: () => hide(id) }).map(([name, action]) => (
        <button key={name} type="button" onClick={action}>
          {name}
        </button>
      ))}
      {isResource && <small>{counts.loading ? "Counting…" : (counts.problem?.message ?? "Expand by")}</small>}
      <Predicates id={id} properties={counts.value?.properties ?? []} />
    </div>
  );
}
