import { useEffect, useRef } from "preact/hooks";
import type { CountedGroup } from "../api/answers";
import { useTask } from "../api/useTask";
import { labelOf, namerOf } from "../data/names";
import { mostDrawnInGroup } from "../data/neighbourhood";
import { findNeighbours } from "../data/neighbours";
import { captionOf, keyOf } from "../data/steps";
import { go, link, select } from "../links/navigation";
import { isLiteral, isSchema, writeTerm } from "../terms/term";
import { drawGroup, grow, hide, showLiterals } from "./edits";
import type { Point } from "./geometry";

export interface Spot extends Point {
  id: string;
}

/** Opens Paths with the node at one end. The other end is the one that the user has in hand, if there is one. */
function findPaths(id: string, ownEnd: "from" | "to"): void {
  const current = link.value;
  const otherEnd = ownEnd === "from" ? "to" : "from";
  const other = current.get(otherEnd) || current.all("seed").find((seed) => seed !== id);
  go(current.to("paths", { [ownEnd]: id, [otherEnd]: other }));
}

function actionsOn(id: string): Record<string, () => void> {
  if (isLiteral(id)) {
    return { Hide: () => hide(id) };
  }
  return {
    Expand: () => grow(id),
    "Centre here": () => go(link.value.to("around", { seed: id })),
    "Show literals": () => showLiterals(id),
    "Path from here": () => findPaths(id, "from"),
    "Path to here": () => findPaths(id, "to"),
    Hide: () => hide(id),
  };
}

/** A small group is drawn, and a large one is listed. */
function openGroup(group: CountedGroup): void {
  if (group.count <= mostDrawnInGroup) {
    drawGroup(group);
  } else {
    select({ group: keyOf(group) });
  }
}

export function NodeMenu({ spot: { id, x, y }, onClose }: { spot: Spot; onClose(): void }) {
  const menu = useRef<HTMLDivElement>(null);
  const question = isLiteral(id) ? undefined : { seed: writeTerm(id), limit: 0 };
  const counts = useTask(question, (asked, { signal }) => findNeighbours(asked, { signal }));
  const groups = (counts.value?.properties ?? []).map((property) => ({ ...property, hub: id }));
  groups.sort((a, b) => Number(isSchema(a.predicate)) - Number(isSchema(b.predicate)));
  const nameOf = namerOf(groups.map((group) => group.predicate));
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
      {Object.entries(actionsOn(id)).map(([name, action]) => (
        <button key={name} type="button" onClick={action}>
          {name}
        </button>
      ))}
      {question && <small>{counts.loading ? "Counting…" : (counts.problem?.message ?? "Expand by")}</small>}
      {groups.map((group) => (
        <button key={keyOf(group)} type="button" title={group.predicate} onClick={() => openGroup(group)}>
          <span>{captionOf(group, nameOf)}</span> <b>{group.count.toLocaleString()}</b>
        </button>
      ))}
    </div>
  );
}
