import type { CountedGroup, Direction, Edge, Graph, GraphNode } from "../api/answers";
import { type Namer, namerOf } from "../data/names";
import { keyOf } from "../data/steps";
import { clamp, tally } from "../terms/numbers";
import { reaches } from "../terms/term";
import { type Colouring, colourEdges, colourNodes, type Legend } from "./colours";
import { gather } from "./gathering";

interface Drawn {
  id: string;
  /** The diameter. */
  size: number;
}

export interface TermNode extends Drawn {
  kind: "term";
  caption: string;
  colour: string;
  seed: boolean;
}

/** Neighbours that are too many to draw. Its id is the key of the group. */
export interface GroupNode extends Drawn {
  kind: "group";
  caption: string;
}

/** Where the edges to the leaves of a hub part, if they all say the same. It says it once for them all. */
export interface Junction extends Drawn {
  kind: "junction";
  hub: string;
  steps: { caption: string; direction: Direction }[];
}

export type SceneNode = TermNode | GroupNode | Junction;

/** All the triples from one node to another, drawn as one arrow. */
export interface SceneEdge {
  id: string;
  source: string;
  target: string;
  caption: string;
  /** Empty for a line that stands for no triple by itself: one that leads to a group or a junction. */
  triples: Edge[];
  width: number;
  colour?: string;
  /** Whether it ends in a junction, and so goes on. */
  isHeadless?: boolean;
}

/** A hub's junction or group, with the leaves beyond it. */
export interface Branch {
  id: string;
  direction: Direction;
  leaves: string[];
}

export interface Scene {
  nodes: SceneNode[];
  edges: SceneEdge[];
  /** Set if the whole scene hangs from one seed. */
  star?: { hub: string; branches: Branch[] };
  legend: Legend;
  /** The caption of every edge, where they all have the same. The legend then says it once. */
  commonCaption?: string;
}

export const thinLine = 1.2;

export function edgeId({ source, target }: Pick<Edge, "source" | "target">): string {
  return `${source} ${target}`;
}

export function captionOfGroup({ count, predicate }: CountedGroup, nameOf: Namer): string {
  return `${count.toLocaleString()} by ${nameOf(predicate)}`;
}

export function predicatesOf({ edges, groups = [] }: Graph): string[] {
  return [...new Set([...edges, ...groups].map((edge) => edge.predicate))];
}

export function sceneOf(graph: Graph, colouring: Colouring): Scene {
  const nameOfPredicate = namerOf(predicatesOf(graph));
  const nameOfNode = namerOf(graph.nodes.map((node) => node.id));
  const nodeColours = colourNodes(graph.nodes, colouring);
  const edgeColours = colourEdges(graph.edges);
  const edges = arrowsOf(graph.edges, nameOfPredicate).map((arrow) => ({
    ...arrow,
    colour: edgeColours.of(arrow.triples),
  }));
  const sizeOf = sizesOf(graph.nodes, edges);
  const nodes = graph.nodes.map(
    (node): TermNode => ({
      kind: "term",
      id: node.id,
      caption: nameOfNode(node.id),
      colour: nodeColours.of(node),
      seed: node.seed ?? false,
      size: sizeOf(node),
    }),
  );

  const scene: Scene = { nodes, edges, legend: [...nodeColours.legend, ...edgeColours.legend] };
  for (const group of graph.groups ?? []) {
    addGroup(scene, group, nameOfPredicate);
  }
  const captions = new Set(edges.map((edge) => edge.caption));
  if (captions.size === 1 && edges.length > 3) {
    scene.commonCaption = edges[0]?.caption;
  }
  return gather(scene, graph.groups ?? []);
}

function arrowsOf(edges: Edge[], nameOf: Namer): SceneEdge[] {
  const arrows = new Map<string, SceneEdge>();
  const largest = edges.reduce((most, edge) => Math.max(most, edge.count ?? 0), 1);
  for (const [id, triples] of Map.groupBy(edges, edgeId)) {
    const [first] = triples;
    if (first) {
      const predicates = new Set(triples.map((triple) => triple.predicate));
      predicates.delete(reaches);
      const caption = captionOfArrow([...predicates].map(nameOf), first);
      const width = thinLine + 3.5 * Math.sqrt((first.count ?? 0) / largest);
      arrows.set(id, { id, source: first.source, target: first.target, triples, caption, width });
    }
  }
  return [...arrows.values()];
}

/** Two classes may be linked by many predicates, so their arrow names only the first. */
function captionOfArrow(predicates: string[], first: Edge): string {
  const joinsClasses = first.count !== undefined;
  if (joinsClasses && predicates.length > 1) {
    return `${predicates[0]} +${predicates.length - 1}`;
  }
  return predicates.join(", ");
}

/** A class grows with its instances, and any other node with its edges. */
function sizesOf(nodes: GraphNode[], edges: SceneEdge[]): (node: GraphNode) => number {
  const degrees = tally(edges.flatMap((edge) => [edge.source, edge.target]));
  const largest = nodes.reduce((most, node) => Math.max(most, node.count ?? 0), 1);
  // A large graph is seen from afar.
  const magnification = clamp(Math.sqrt(nodes.length / 250), 1, 3);
  return ({ id, seed, count }) => {
    if (count !== undefined) {
      return 12 + 56 * Math.sqrt(count / largest);
    }
    const size = seed ? 32 : Math.min(30, 10 + 3.4 * Math.sqrt(degrees.get(id) ?? 0));
    return size * magnification;
  };
}

function addGroup(scene: Scene, group: CountedGroup, nameOf: Namer): void {
  const id = keyOf(group);
  const ends = group.direction === "+" ? { source: group.hub, target: id } : { source: id, target: group.hub };
  scene.nodes.push({
    kind: "group",
    id,
    caption: captionOfGroup(group, nameOf),
    size: 16 + 3 * Math.log10(group.count),
  });
  scene.edges.push({ id: `to ${id}`, ...ends, caption: "", triples: [], width: 2.5 });
}
