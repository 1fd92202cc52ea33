import type { Edge, Graph, GraphNode } from "../api/answers";
import { labelOf, names } from "../terms/names";
import { isIri, kindOf, namespaceOf, prefixOf, reaches } from "../terms/term";

export type Colouring = "type" | "namespace" | "score";

export interface SceneNode extends GraphNode {
  caption: string;
  colour: string;
  size: number;
  /** In a large graph the best linked nodes are magnified, so that they can be read from afar. */
  scale: number;
}

/** All the triples from one node to another, drawn as one arrow. */
export interface SceneEdge {
  id: string;
  source: string;
  target: string;
  caption: string;
  triples: Edge[];
}

export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  legend: [name: string, colour: string][];
}

const palette = ["#2a9daf", "#f0a030", "#8a6fd6", "#e2617f", "#5fae55", "#4f83e0", "#b98454", "#c9b800"];
const neutral = "#9aa7b0";
const ramp = ["#f6d58b", "#f0a030", "#d9631e", "#a82f1c"];

export function edgeId({ source, target }: Pick<Edge, "source" | "target">): string {
  return `${source} ${target}`;
}

export function sceneOf(graph: Graph, colouring: Colouring): Scene {
  const edges = [...Map.groupBy(graph.edges, edgeId)].flatMap(([id, triples]): SceneEdge[] => {
    const predicates = [...new Set(triples.map((triple) => triple.predicate))].filter((predicate) => predicate !== reaches);
    return triples
      .slice(0, 1)
      .map(({ source, target }) => ({ id, source, target, triples, caption: predicates.map(labelOf).join(", ") }));
  });
  const degrees = Map.groupBy(
    edges.flatMap((edge) => [edge.source, edge.target]),
    (id) => id,
  );
  const { colourOf, legend } =
    colouring === "score" ? byScore(graph.nodes) : byGroup(graph.nodes, groupsOf(graph.nodes, colouring));
  const landmarks = new Set(
    [...degrees]
      .sort((a, b) => b[1].length - a[1].length)
      .slice(0, 12)
      .map(([id]) => id),
  );
  const nodes = graph.nodes.map((node) => {
    const isLandmark = node.seed || (landmarks.has(node.id) && (degrees.get(node.id)?.length ?? 0) > 4);
    const scale = isLandmark ? Math.max(1, Math.sqrt(graph.nodes.length / 70)) : 1;
    const label = node.label ?? labelOf(node.id);
    const size = node.seed ? 34 : Math.min(32, 13 + 3.2 * Math.sqrt(degrees.get(node.id)?.length ?? 0));
    return {
      ...node,
      scale,
      size: size * scale,
      colour: colourOf(node),
      caption: label.length > 30 ? `${label.slice(0, 29)}…` : label,
    };
  });
  return { nodes, edges, legend };
}

function byScore(nodes: GraphNode[]) {
  const best = nodes.reduce((most, node) => Math.max(most, node.score ?? 0), 0);
  return {
    colourOf: ({ score = 0 }: GraphNode) => ramp[Math.ceil((score / best) * ramp.length) - 1] ?? neutral,
    legend: [
      ["no match", neutral],
      ["some", ramp[1]],
      ["best match", ramp[3]],
    ] as Scene["legend"],
  };
}

function byGroup(nodes: GraphNode[], groupOf: (id: string) => string | undefined) {
  const groups = [...Map.groupBy(nodes, (node) => groupOf(node.id))].sort((a, b) => b[1].length - a[1].length);
  const named = groups.flatMap(([name]) => name ?? []).slice(0, palette.length);
  const colours = new Map(named.map((name, index) => [name, palette[index] ?? neutral]));
  const rest: Scene["legend"] = groups.length > colours.size && colours.size > 0 ? [["other", neutral]] : [];
  return { colourOf: (node: GraphNode) => colours.get(groupOf(node.id) ?? "") ?? neutral, legend: [...colours, ...rest] };
}

/** Of a node's types, the commonest that does not cover nearly all nodes tells most. */
function groupsOf(nodes: GraphNode[], colouring: Colouring): (id: string) => string | undefined {
  if (colouring === "namespace") {
    return (id) => (isIri(id) ? (prefixOf(namespaceOf(id)) ?? namespaceOf(id)) : kindOf(id));
  }
  const typesOf = (id: string) => names.value.typesOf(id);
  const counts = Map.groupBy(
    nodes.flatMap((node) => typesOf(node.id)),
    (type) => type,
  );
  const typed = nodes.filter((node) => typesOf(node.id).length > 0).length;
  const worth = (type: string) => (counts.get(type)?.length ?? 0) * ((counts.get(type)?.length ?? 0) > 0.9 * typed ? -1 : 1);
  return (id) =>
    typesOf(id)
      .toSorted((a, b) => worth(b) - worth(a))
      .slice(0, 1)
      .map(labelOf)[0];
}
