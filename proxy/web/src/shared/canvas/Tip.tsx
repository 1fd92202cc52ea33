import { labelOf, names } from "../data/names";
import { counted } from "../terms/numbers";
import { sourcesOf } from "./colours";
import type { Spot } from "./NodeMenu";
import type { Scene, SceneEdge, SceneNode } from "./scene";

type Words = [title: string, detail: string];

function describeNode(node: SceneNode): Words {
  switch (node.kind) {
    case "term":
      return [node.caption, names.value.typesOf(node.id).map(labelOf).join(", ") || node.id];
    case "group":
      return [node.caption, "Click to list them"];
    case "junction":
      return [node.steps.map((step) => step.caption).join(", "), ""];
  }
}

function describeEdge({ triples }: SceneEdge): Words {
  const captions = triples.map(({ predicate, via, count }) => {
    const caption = via ?? labelOf(predicate);
    return count === undefined ? caption : `${caption} (${counted(count, "triple")})`;
  });
  const sources = sourcesOf(triples);
  return [captions.join(", "), sources.length > 0 ? `From ${sources.join(", ")}` : ""];
}

function describe(scene: Scene, id: string): Words {
  const node = scene.nodes.find((each) => each.id === id);
  if (node) {
    return describeNode(node);
  }
  const edge = scene.edges.find((each) => each.id === id);
  return edge ? describeEdge(edge) : ["", ""];
}

/** The whole name of what the pointer rests on. */
export function Tip({ scene, spot }: { scene: Scene; spot: Spot }) {
  const [title, detail] = describe(scene, spot.id);
  if (!title) {
    return null;
  }
  return (
    <p class="tip" style={{ left: `min(${spot.x + 12}px, 100% - 300px)`, top: `${spot.y + 16}px` }}>
      <strong>{title}</strong>
      {detail && <small>{detail}</small>}
    </p>
  );
}
