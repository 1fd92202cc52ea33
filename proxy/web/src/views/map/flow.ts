import type { Graph } from "../../shared/api/answers";
import type { Flow } from "../../shared/canvas/forceLayout";
import { reaches } from "../../shared/terms/term";

const mostNodes = 60;

/** How far downstream of the seeds each node of a small map lies, so that it reads from left to right. */
export function flowOf(graph: Graph): Flow | undefined {
  const isMap = graph.edges.every((edge) => edge.predicate === reaches);
  if (!isMap || graph.nodes.length > mostNodes) {
    return undefined;
  }
  const levels = new Map<string, number>();
  for (const id of topologicalOrder(graph)) {
    const before = graph.edges.filter((edge) => edge.target === id).map((edge) => levels.get(edge.source) ?? -1);
    levels.set(id, 1 + Math.max(-1, ...before));
  }
  const deepest = Math.max(...levels.values());
  if (deepest < 2) {
    return undefined;
  }
  return { shares: new Map([...levels].map(([id, level]) => [id, level / deepest])), isStrict: false };
}

/** In this order every edge leads forward, but for one that closes a cycle. */
function topologicalOrder({ nodes, edges }: Graph): string[] {
  const order: string[] = [];
  const seen = new Set<string>();

  function visit(id: string): void {
    if (seen.has(id)) {
      return;
    }
    seen.add(id);
    for (const edge of edges.filter(({ source }) => source === id)) {
      visit(edge.target);
    }
    order.unshift(id);
  }

  const seedsFirst = nodes.toSorted((a, b) => Number(!a.seed) - Number(!b.seed));
  for (const node of seedsFirst) {
    visit(node.id);
  }
  return order;
}
