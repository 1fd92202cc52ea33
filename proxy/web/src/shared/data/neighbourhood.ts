import type { Answer, CountedGroup, Direction, Edge, Graph, Step, Verdict } from "../api/answers";
import { type Control, operation } from "../api/client";
import { sumOf } from "../terms/numbers";
import { isLiteral, writeTerm } from "../terms/term";
import { runLabelled } from "./names";
import { findNeighbours, type Neighbours } from "./neighbours";
import { isFollowed } from "./ontology";
import { expressionOf, keyOf } from "./steps";

/** A group with more members than this stands as one node. */
export const mostDrawnInGroup = 24;

/** So do the largest of the others, until this many neighbours are left. */
const mostDrawnNeighbours = 56;

/** Folding a smaller group would save no room. */
const leastFolded = 4;

/** The groups that are to stand as one node each. */
function largestOf<T extends { count: number }>(groups: T[]): T[] {
  let drawn = sumOf(groups.map((group) => group.count));
  const folded: T[] = [];
  for (const group of groups.toSorted((a, b) => b.count - a.count)) {
    const isCrowded = drawn > mostDrawnNeighbours && group.count >= leastFolded;
    if (group.count > mostDrawnInGroup || isCrowded) {
      folded.push(group);
      drawn -= group.count - 1;
    }
  }
  return folded;
}

/** The links of a node, counted but not fetched. */
export interface Survey extends Verdict {
  hub: string;
  drawn: Step[];
  folded: CountedGroup[];
}

export async function surveyLinks(hub: string, withLiterals: boolean, control: Control): Promise<Survey> {
  const seed = writeTerm(hub);
  // One value shows whether a predicate leads to literals, and only an outgoing one can.
  const [outgoing, incoming] = await Promise.all([
    findNeighbours({ seed, direction: "out", limit: 1, explain: false }, control),
    findNeighbours({ seed, direction: "in", limit: 0, explain: false }, control),
  ]);
  const isWanted = ({ predicate, values }: Neighbours) =>
    values.some(isLiteral) ? withLiterals : isFollowed(predicate);
  const wanted = [...outgoing.properties, ...incoming.properties].filter(isWanted);
  const folded = largestOf(wanted);
  return {
    hub,
    complete: outgoing.complete && incoming.complete,
    reason: outgoing.reason ?? incoming.reason,
    drawn: wanted.filter((group) => !folded.includes(group)),
    folded: folded.map(({ predicate, direction, count }) => ({ hub, predicate, direction, count })),
  };
}

/** The node with the members of its small groups, and with a node for each large one. */
export async function fetchNeighbourhood(
  { hub, drawn, folded, complete, reason }: Survey,
  control: Control,
): Promise<Answer> {
  if (drawn.length === 0) {
    return { complete, reason, nodes: [{ id: hub, seed: true }], edges: [], groups: folded };
  }
  const expr = drawn.map(expressionOf).join("|");
  const region = await runLabelled(operation("region", { seed: writeTerm(hub), expr }), control);
  return { ...region, complete: complete && region.complete, reason: reason ?? region.reason, groups: folded };
}

/** The graph with each large group of neighbours as one node. A member that has another link stays in sight. */
export function foldLargeGroups<T extends Graph>(graph: T): T {
  const groups = new Map<string, CountedGroup & { members: string[] }>();
  const neighbours = new Map(graph.nodes.map((node) => [node.id, new Set<string>()]));
  const meet = (hub: string, { predicate }: Edge, direction: Direction, member: string) => {
    const key = keyOf({ hub, predicate, direction });
    const group = groups.get(key) ?? { hub, predicate, direction, count: 0, members: [] };
    group.count++;
    group.members.push(member);
    groups.set(key, group);
    neighbours.get(hub)?.add(member);
  };
  for (const edge of graph.edges) {
    meet(edge.source, edge, "+", edge.target);
    meet(edge.target, edge, "-", edge.source);
  }

  const seeds = new Set(graph.nodes.filter((node) => node.seed).map((node) => node.id));
  const isLeaf = (id: string) => neighbours.get(id)?.size === 1 && !seeds.has(id);
  const folded = [...groups.values()].filter((group) => group.members.filter(isLeaf).length > mostDrawnInGroup);
  const gone = new Set(folded.flatMap((group) => group.members.filter(isLeaf)));
  return {
    ...graph,
    nodes: graph.nodes.filter((node) => !gone.has(node.id)),
    edges: graph.edges.filter((edge) => !gone.has(edge.source) && !gone.has(edge.target)),
    groups: folded,
  };
}
