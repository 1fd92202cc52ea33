import { useMemo } from "preact/hooks";
import type { Edge, Graph, Group } from "../api/answers";
import type { Control } from "../api/client";
import { type Task, useTask } from "../api/useTask";
import { scope } from "../data/names";
import { fetchNeighbourhood, surveyLinks } from "../data/neighbourhood";
import { describe, type Nested, valuesOf } from "../data/nested";
import { isFollowed } from "../data/ontology";
import { edgeTo, keyOf, readKey } from "../data/steps";
import { go, link } from "../links/navigation";
import { isLiteral, writeTerm } from "../terms/term";

// What the user adds to an answer, or takes from it, is kept in the link:
//
//   grow=NODE                            its neighbours, with each large group as one node
//   open=NODE                            a page of the neighbours of each predicate
//   open=NODE literals                   its literals
//   open=NODE PREDICATE SIGN OFFSET      a page of one group
//   pick=NODE PREDICATE SIGN MEMBER      one member of a group
//   hide=NODE

const pageSize = 40;

export function grow(id: string): void {
  go(link.value.adding("grow", id));
}

export function showLiterals(id: string): void {
  go(link.value.adding("open", `${id} literals`));
}

export function drawGroup(group: Group): void {
  go(link.value.adding("open", `${keyOf(group)} 0`));
}

export function isPicked(group: Group, member: string): boolean {
  return link.value.all("pick").includes(`${keyOf(group)} ${member}`);
}

export function setPicked(group: Group, member: string, picked: boolean): void {
  const key = `${keyOf(group)} ${member}`;
  go(picked ? link.value.adding("pick", key) : link.value.removing("pick", key));
}

export function hide(id: string): void {
  go(link.value.adding("hide", id).with({ node: undefined }));
}

function graphOf(edges: Edge[]): Graph {
  return { nodes: edges.flatMap((edge) => [{ id: edge.source }, { id: edge.target }]), edges };
}

function edgesOf(nested: Nested, keeps: (predicate: string, value: string) => boolean): Edge[] {
  return nested.properties.flatMap((property) => {
    const values = valuesOf(nested, property).filter((value) => keeps(property.predicate, value));
    return values.map((value) => edgeTo({ ...property, hub: nested.id }, value));
  });
}

async function fetchOpened(key: string, control: Control): Promise<Graph> {
  const [id = "", what = "", direction, offset] = key.split(" ");
  if (direction) {
    const page = await describe(id, { limit: pageSize, predicate: writeTerm(what), direction, offset }, control);
    return graphOf(edgesOf(page, () => true));
  }
  const nested = await describe(id, { limit: pageSize }, control);
  if (what === "literals") {
    return graphOf(edgesOf(nested, (_, value) => isLiteral(value)));
  }
  return graphOf(edgesOf(nested, (predicate, value) => !isLiteral(value) && isFollowed(predicate)));
}

async function fetchGrown(id: string, control: Control): Promise<Graph> {
  const { nodes, edges, groups } = await fetchNeighbourhood(await surveyLinks(id, false, control), control);
  return { nodes: nodes.map((node) => ({ id: node.id })), edges, groups };
}

function fetchAdditions(
  { opened, grown }: { opened: string[]; grown: string[] },
  { signal }: Control,
): Promise<Graph[]> {
  return Promise.all([
    ...opened.map((key) => fetchOpened(key, { signal })),
    ...grown.map((id) => fetchGrown(id, { signal })),
  ]);
}

function distinct<T>(items: T[], identityOf: (item: T) => string): T[] {
  return [...Map.groupBy(items, identityOf).values()].flatMap((same) => same.slice(0, 1));
}

function unite(parts: Graph[], hidden: Set<string>): Graph {
  const nodes = parts.flatMap((part) => part.nodes).filter((node) => !hidden.has(node.id));
  const edges = parts
    .flatMap((part) => part.edges)
    .filter((edge) => !hidden.has(edge.source) && !hidden.has(edge.target));
  const groups = parts.flatMap((part) => part.groups ?? []).filter((group) => !hidden.has(group.hub));
  return {
    nodes: distinct(nodes, (node) => node.id),
    edges: distinct(edges, (edge) => `${edge.source} ${edge.predicate} ${edge.target}`),
    groups: distinct(groups, keyOf),
  };
}

/** The graph with what the user has added, and without what they have hidden. */
export function useEdited(graph: Graph): { edited: Graph; adding: Task<Graph[]> } {
  const wanted = { opened: link.value.all("open"), grown: link.value.all("grow"), scope: scope.value };
  const picked = link.value.all("pick");
  const hidden = link.value.all("hide");
  const adding = useTask(wanted.opened.length + wanted.grown.length > 0 ? wanted : undefined, fetchAdditions);
  const edited = useMemo(() => {
    const pickedEdges = picked.map(readKey).map(({ group, rest: member }) => edgeTo(group, member));
    return unite([graph, ...(adding.value ?? []), graphOf(pickedEdges)], new Set(hidden));
  }, [graph, adding.value, JSON.stringify([picked, hidden])]);
  return { edited, adding };
}
