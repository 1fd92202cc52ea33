import { signal } from "@preact/signals";
import { type Changes, Link, noSelection, type View } from "./link";

export const link = signal(Link.parse(location.hash));

const lastVisits = new Map<View, Link>();

link.subscribe((current) => lastVisits.set(current.view, current));
addEventListener("hashchange", () => {
  link.value = Link.parse(location.hash);
});

/** Takes a step that Back undoes. */
export function go(next: Link): void {
  if (next.href !== link.value.href) {
    history.pushState(null, "", next.href);
    link.value = next;
  }
}

/** Asks another question in the current view. */
export function ask(changes: Changes): void {
  go(link.value.asking(changes));
}

/** Changes a detail, such as the selection, that is not worth a step of history. */
export function amend(changes: Changes): void {
  link.value = link.value.with(changes);
  history.replaceState(null, "", link.value.href);
}

/** Selects a node, an edge or a group of neighbours, in place of whatever was selected. */
export function select(selection: { node?: string; edge?: string; group?: string } = {}): void {
  amend({ ...noSelection, ...selection });
}

/** Where a tab leads: to where the user left that view, or else to the node in hand. */
export function resume(view: View): Link {
  const current = link.value;
  const node = current.get("node") || current.get("seed") || current.get("from");
  const starts: Partial<Record<View, Changes>> = { around: { seed: node }, map: { seed: node }, paths: { from: node } };
  return lastVisits.get(view)?.with(current.preferences()) ?? current.to(view, starts[view]);
}
