import type { Edge, Graph } from "../../shared/api/answers";
import { edgeId } from "../../shared/canvas/scene";
import { mainClassesOf, type Overview, type StoreClass } from "../../shared/data/overview";
import { rdfType } from "../../shared/terms/term";

const mostClasses = 24;

/** With more arrows than this, only the strongest of each class are drawn. */
const mostArrows = 30;

function classesToDraw(overview: Overview, chosen: string | undefined): StoreClass[] {
  const largest = mainClassesOf(overview).slice(0, mostClasses);
  const extra = overview.nodes.filter((node) => node.id === chosen && !largest.includes(node));
  return [...largest, ...extra];
}

/**
 * Where instances have several classes, the same triples link all of those, and the picture would be a knot.
 * So each class keeps its strongest arrow to another class, and further ones show as long as there is room.
 */
function strongestOf(arrows: Edge[][]): Edge[][] {
  const kept = new Set<Edge[]>();
  const linked = new Set<string>();
  for (const arrow of arrows) {
    const { source = "", target = "" } = arrow[0] ?? {};
    const linksNewClass = source !== target && !(linked.has(source) && linked.has(target));
    if (linksNewClass) {
      kept.add(arrow);
      linked.add(source).add(target);
    }
  }

  const timesDrawn = new Map<string, number>();
  for (const arrow of arrows) {
    const predicate = arrow[0]?.predicate ?? "";
    const times = timesDrawn.get(predicate) ?? 0;
    if (kept.size < mostArrows && times < 2) {
      kept.add(arrow);
    }
    timesDrawn.set(predicate, times + 1);
  }
  return [...kept];
}

/** The largest classes, and the links between them that say most. A store without classes shows its predicates. */
export function classGraphOf(overview: Overview, chosen: string | undefined): Graph {
  if (overview.nodes.length === 0) {
    return { nodes: overview.predicates.slice(0, mostClasses), edges: [] };
  }
  const nodes = classesToDraw(overview, chosen);
  const ids = new Set(nodes.map((node) => node.id));
  const links = overview.edges.filter(
    (edge) => ids.has(edge.source) && ids.has(edge.target) && edge.predicate !== rdfType,
  );
  const largestFirst = links.toSorted((a, b) => b.count - a.count);
  const arrows = [...Map.groupBy(largestFirst, edgeId).values()];
  const drawn = arrows.length > mostArrows ? strongestOf(arrows) : arrows;
  return { nodes, edges: drawn.flat() };
}
