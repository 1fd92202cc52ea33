import { useEffect, useState } from "preact/hooks";
import type { Group } from "../api/answers";
import { type Control, pauseInTyping } from "../api/client";
import { useTask } from "../api/useTask";
import { isPicked, setPicked } from "../canvas/edits";
import { Name } from "../controls/Name";
import { Pager } from "../controls/Pager";
import { Status } from "../controls/Status";
import { labelOf, namerOf, scope, useNames } from "../data/names";
import { findNeighbours, type NeighboursAnswer } from "../data/neighbours";
import { link, select } from "../links/navigation";
import { isLiteral, writeTerm } from "../terms/term";
import { SidePanel } from "./SidePanel";

const pageSize = 20;

/** To search a larger group can be heavy work for the endpoint, and so waits for Enter. */
const mostSearchedWhileTyping = 5000;

interface Page {
  group: Group;
  text: string;
  offset: number;
}

async function fetchPage({ group, text, offset }: Page, { signal }: Control): Promise<NeighboursAnswer> {
  if (text !== "") {
    await pauseInTyping(signal);
  }
  const step = { seed: writeTerm(group.hub), predicate: writeTerm(group.predicate), direction: group.direction };
  return findNeighbours({ ...step, q: text, offset, limit: pageSize, explain: false }, { signal });
}

/** The members of a large group, to search and page through. A tick adds one to the picture, if the view has one. */
export function GroupList({ group, hasPicture }: { group: Group; hasPicture: boolean }) {
  const [{ text, offset }, setPage] = useState({ text: "", offset: 0 });
  const task = useTask({ group, text: text.trim(), offset, scope: scope.value }, fetchPage);
  const { count = 0, values = [] } = task.value?.properties[0] ?? {};
  const [largestCount, setLargestCount] = useState(0);
  const waitsForEnter = largestCount > mostSearchedWhileTyping;
  const searchFor = (box: HTMLInputElement) => setPage({ text: box.value, offset: 0 });
  useEffect(() => setLargestCount(Math.max(largestCount, count)), [count]);
  const nameOf = namerOf(values);
  const predicate = labelOf(group.predicate);
  useNames([group.hub, group.predicate]);

  return (
    <SidePanel
      label="List"
      title={task.value?.complete ? `${count.toLocaleString()} by ${predicate}` : predicate}
      onClose={() => select()}
    >
      <p>
        {group.direction === "-" && `… ${predicate} → `}
        <Name id={group.hub} />
        {group.direction === "+" && ` ${predicate} → …`}
      </p>
      <input
        type="search"
        aria-label="Search these"
        placeholder={waitsForEnter ? "Search these, and press Enter" : "Search these"}
        onInput={({ currentTarget: box }) => (!waitsForEnter || box.value === "") && searchFor(box)}
        onKeyDown={({ key, currentTarget: box }) => key === "Enter" && searchFor(box)}
      />
      <Status task={task} />
      <ul class="members" aria-busy={task.loading}>
        {values.map((id) => (
          <li key={id}>
            {hasPicture && (
              <input
                type="checkbox"
                aria-label={`Draw ${nameOf(id)}`}
                title="Add it to the picture"
                checked={isPicked(group, id)}
                onChange={(event) => setPicked(group, id, event.currentTarget.checked)}
              />
            )}
            {isLiteral(id) ? <Name id={id} /> : <a href={link.value.to("around", { seed: id }).href}>{nameOf(id)}</a>}
          </li>
        ))}
      </ul>
      <Pager offset={offset} pageSize={pageSize} total={count} onTurn={(next) => setPage({ text, offset: next })} />
    </SidePanel>
  );
}
