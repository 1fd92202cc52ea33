import { useMemo } from "preact/hooks";
import type { Graph } from "../api/answers";
import { describe, graphOf, type Property } from "../api/nested";
import { type Task, useTask } from "../api/useTask";
import { go, link } from "../links/navigation";
import { scope } from "../terms/names";
import { isFollowed } from "../terms/ontology";
import { kindOf, writeTerm } from "../terms/term";

// The link's `open` keys are "NODE", "NODE literals", or "NODE PREDICATE SIGN OFFSET" for a page of one property.

export const pageSize = 40;

export function open(id: string, what?: "literals"): void {
  go(link.value.adding("open", what ? `${id} ${what}` : id));
}

/** How many values of the property have been opened. */
export function openedOf(id: string, { predicate, direction }: Property): number {
  return pageSize * link.value.all("open").filter((key) => key.startsWith(`${id} ${predicate} ${direction} `)).length;
}

export function openProperty(id: string, property: Property): void {
  go(link.value.adding("open", `${id} ${property.predicate} ${property.direction} ${openedOf(id, property)}`));
}

export function hide(id: string): void {
  go(link.value.adding("hide", id).with({ node: undefined }));
}

async function fetchOpened(key: string, signal?: AbortSignal): Promise<Graph> {
  const [id = "", what, direction, offset] = key.split(" ");
  const page = direction ? { predicate: writeTerm(what ?? ""), direction, offset } : {};
  return graphOf(await describe(id, { limit: pageSize, ...page }, { signal }), isWanted);

  function isWanted(predicate: string, value: string): boolean {
    if (direction) {
      return true;
    }
    const isLiteral = kindOf(value) === "literal";
    return what === "literals" ? isLiteral : !isLiteral && isFollowed(predicate);
  }
}

/** The graph with what the user has opened, and without what they have hidden. */
export function useEdited(graph: Graph): [Graph, Task<Graph[]>] {
  const [keys, hidden] = [link.value.all("open"), link.value.all("hide")];
  const opened = useTask(keys.length > 0 ? { keys, scope: scope.value } : undefined, (input, { signal }) =>
    Promise.all(input.keys.map((key) => fetchOpened(key, signal))),
  );
  const edited = useMemo(() => {
    const parts = [graph, ...(opened.value ?? [])];
    const nodes = Map.groupBy(
      parts.flatMap((part) => part.nodes),
      (node) => node.id,
    );
    const edges = Map.groupBy(
      parts.flatMap((part) => part.edges),
      (edge) => `${edge.source} ${edge.predicate} ${edge.target}`,
    );
    const first = <T>(same: T[]) => same.slice(0, 1);
    return {
      nodes: [...nodes.values()].flatMap(first).filter((node) => !hidden.includes(node.id)),
      edges: [...edges.values()].flatMap(first).filter((edge) => !hidden.includes(edge.source) && !hidden.includes(edge.target)),
    };
  }, [graph, opened.value, hidden.join(" ")]);
  return [edited, opened];
}
