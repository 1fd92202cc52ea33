import type { Edge, Group, Step } from "../api/answers";
import { shorten } from "../terms/prefixes";
import { labelOf, type Namer } from "./names";

/** The step as a path expression writes it. */
export function expressionOf({ predicate, direction }: Step): string {
  return direction === "-" ? `^${shorten(predicate)}` : shorten(predicate);
}

export function captionOf({ predicate, direction }: Step, nameOf: Namer = labelOf): string {
  return `${direction === "+" ? "→" : "←"} ${nameOf(predicate)}`;
}

/** A group as a link writes it. */
export function keyOf({ hub, predicate, direction }: Group): string {
  return `${hub} ${predicate} ${direction}`;
}

/** Reads a key that starts with a group. The rest may hold spaces, as a literal does. */
export function readKey(key: string): { group: Group; rest: string } {
  const [hub = "", predicate = "", sign, ...rest] = key.split(" ");
  return { group: { hub, predicate, direction: sign === "-" ? "-" : "+" }, rest: rest.join(" ") };
}

export function edgeTo({ hub, predicate, direction }: Group, member: string): Edge {
  return direction === "+" ? { source: hub, predicate, target: member } : { source: member, predicate, target: hub };
}
