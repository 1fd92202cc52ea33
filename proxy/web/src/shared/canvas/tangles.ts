import { clamp } from "../terms/numbers";
import { between, distance, type Places, type Point } from "./geometry";
import type { Scene } from "./scene";

type Segment = [from: Point, to: Point];

/** An edge that runs through a node misleads more than one that crosses another. */
const weightOfPiercing = 3;

/** Positive on one side of the line, negative on the other, and zero on it. */
function sideOf(point: Point, [from, to]: Segment): number {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}

function straddles([from, to]: Segment, line: Segment): boolean {
  return sideOf(from, line) * sideOf(to, line) < 0;
}

function distanceTo(point: Point, [from, to]: Segment): number {
  const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
  return distance(point, between(from, to, clamp(along / distance(from, to) ** 2, 0, 1)));
}

/** How hard a layout is to read: the edges that cross one another, or run through a node. */
export function countTangles({ nodes, edges }: Scene, places: Places): number {
  const placeOf = (id: string) => places.get(id) ?? { x: 0, y: 0 };
  const lines = edges.filter((edge) => edge.source !== edge.target);
  const segments = lines.map((edge): Segment => [placeOf(edge.source), placeOf(edge.target)]);
  let tangles = 0;
  for (const [index, segment] of segments.entries()) {
    const crossed = segments.slice(0, index).filter((other) => straddles(segment, other) && straddles(other, segment));
    const bystanders = nodes.filter((node) => !segment.includes(placeOf(node.id)));
    const pierced = bystanders.filter((node) => distanceTo(placeOf(node.id), segment) < node.size / 2 + 4);
    tangles += crossed.length + weightOfPiercing * pierced.length;
  }
  return tangles;
}
