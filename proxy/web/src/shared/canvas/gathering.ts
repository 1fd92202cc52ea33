import type { CountedGroup } from "../api/answers";
import { keyOf } from "../data/steps";
import type { Branch, Junction, Scene, SceneEdge } from "./scene";

/** Outside a star, fewer leaves than this are not worth a junction. */
const leastGathered = 3;

/** A node whose edges all lead to one other. */
interface Leaf {
  id: string;
  hub: string;
  edges: SceneEdge[];
}

/** Gathers the leaves of each hub by predicate and direction, so that a predicate is named once and its leaves stay together. */
export function gather(scene: Scene, groups: CountedGroup[]): Scene {
  const leaves = leavesOf(scene);
  const hub = centreOf(scene, leaves, groups);
  const bundles = Map.groupBy(leaves, (leaf) => JSON.stringify([leaf.hub, stepsOf(leaf)]));
  const gathered: Scene = { ...scene, nodes: [...scene.nodes], edges: [] };
  const rerouted = new Set<SceneEdge>();
  const branches: Branch[] = [];

  for (const [id, members] of bundles) {
    const [first] = members;
    if (!first || (!hub && members.length < leastGathered)) {
      continue;
    }
    const junction: Junction = { kind: "junction", id, hub: first.hub, steps: stepsOf(first), size: 4 };
    gathered.nodes.push(junction);
    gathered.edges.push(...edgesThrough(junction, members));
    branches.push({ id, direction: junction.steps[0]?.direction ?? "+", leaves: members.map((member) => member.id) });
    for (const edge of members.flatMap((member) => member.edges)) {
      rerouted.add(edge);
    }
  }

  gathered.edges = gathered.edges.concat(scene.edges.filter((edge) => !rerouted.has(edge)));
  if (hub) {
    const folded = groups.map((group): Branch => ({ id: keyOf(group), direction: group.direction, leaves: [] }));
    gathered.star = { hub, branches: [...folded, ...branches] };
    gathered.commonCaption = undefined;
  }
  return gathered;
}

/** The edges of a map have no caption, and so nothing to gather by. */
function leavesOf({ nodes, edges }: Scene): Leaf[] {
  const edgesAt = new Map(nodes.map((node): [string, SceneEdge[]] => [node.id, []]));
  for (const edge of edges) {
    edgesAt.get(edge.source)?.push(edge);
    edgesAt.get(edge.target)?.push(edge);
  }

  const leaves: Leaf[] = [];
  for (const node of nodes.filter((each) => each.kind === "term" && !each.seed)) {
    const own = edgesAt.get(node.id) ?? [];
    const [hub, ...otherEnds] = new Set(own.map((edge) => (edge.source === node.id ? edge.target : edge.source)));
    const isLeaf = hub !== undefined && hub !== node.id && otherEnds.length === 0;
    const isPlain = own.every((edge) => edge.caption !== "" && edge.triples[0]?.count === undefined);
    if (isLeaf && isPlain) {
      leaves.push({ id: node.id, hub, edges: own });
    }
  }
  return leaves;
}

/** The one seed, if all else hangs from it. */
function centreOf({ nodes }: Scene, leaves: Leaf[], groups: CountedGroup[]): string | undefined {
  const seed = nodes.find((node) => node.kind === "term" && node.seed);
  const hanging = [...leaves, ...groups].filter(({ hub }) => hub === seed?.id);
  return hanging.length > 0 && hanging.length === nodes.length - 1 ? seed?.id : undefined;
}

function stepsOf({ hub, edges }: Leaf): Junction["steps"] {
  const outgoingFirst = edges.toSorted((a, b) => Number(b.source === hub) - Number(a.source === hub));
  return outgoingFirst.map(({ source, caption }) => ({ caption, direction: source === hub ? "+" : "-" }));
}

/** One line between the hub and the junction, and one between the junction and each leaf. */
function edgesThrough(junction: Junction, members: Leaf[]): SceneEdge[] {
  const { id, hub } = junction;
  const isOutgoing = junction.steps[0]?.direction === "+";
  const trunk = isOutgoing ? { source: hub, target: id } : { source: id, target: hub };
  const twigs = members.flatMap((leaf) => {
    const twig = isOutgoing ? { source: id, target: leaf.id } : { source: leaf.id, target: id };
    const triples = leaf.edges.flatMap((edge) => edge.triples);
    return leaf.edges.slice(0, 1).map((edge) => ({ ...edge, ...twig, triples, caption: "", isHeadless: !isOutgoing }));
  });
  return [{ id: `to ${id}`, ...trunk, caption: "", triples: [], width: 1.8, isHeadless: isOutgoing }, ...twigs];
}
