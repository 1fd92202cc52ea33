import type { Edge, Path } from "../api/answers";
import { labelOf } from "../data/names";

/** A path in words. */
export function Route({ path: { nodes, steps } }: { path: Path }) {
  const stops = nodes.map((id, index) => ({ id, index, edge: steps[index]?.[0] }));
  return (
    <>
      {stops.map(({ id, index, edge }) => (
        <span key={index}>
          <b>{labelOf(id)}</b> {edge && <small>{captionOf(edge, id)} </small>}
        </span>
      ))}
    </>
  );
}

function captionOf(edge: Edge, from: string): string {
  const arrow = edge.source === from ? `${labelOf(edge.predicate)} →` : `← ${labelOf(edge.predicate)}`;
  return edge.sources ? `${arrow} (${edge.sources.join(", ")})` : arrow;
}
