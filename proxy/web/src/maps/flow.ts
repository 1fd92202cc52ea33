import type { Graph } from "../api/answers";
import { reaches } from "../terms/term";

const mostNodes = 60;

/** How far downstream of the seeds each node of a small map lies, so that it reads from left to right. */
export function flowOf(graph: Graph | undefined): Map<string, number> | undefined {
  if (!graph || graph.nodes.length > mostNodes || graph.edges.some((edge) => edge.predicate !== reaches)) {
    return undefined;
  }
  // In this order every edge leads forward, but for one that closes a cycle.
  const order: string[] = [];
  const seen = new Set<string>();
  const visit = (id: string): void => {
    if (!seen.has(id)) {
      seen.add(id);
      for (const edge of graph.edges.filter((other) => other.source === id)) {
        visit(edge.target);
      }
      order.unshift(id);
    }
  };
  for (const node of graph.nodes.toSorted((a, b) => Number(!a.seed) - Number(!b.seed))) {
    visit(node.id);
  }
  const levels = new Map<string, number>();
  for (const id of order) {
    const before = graph.edges.filter((edge) => edge.target === id).map((edge) => levels.get(edge.source) ?? -1);
    levels.set(id, 1 + Math.max(-1, ...before));
  }
  const deepest = Math.max(...levels.values());
  return deepest < 2 ? undefined : new Map([...levels].map(([id, level]) => [id, 0.01 + (0.98 * level) / deepest]));
}
