import type { Scene } from "./scene";

export function Legend({ scene, hint }: { scene: Scene; hint: string }) {
  const hasFarEdges = scene.edges.some((edge) => (edge.triples[0]?.length ?? 1) > 1);
  return (
    <ul class="legend" aria-label="Legend">
      {scene.legend.map(({ name, colour, mark }) => (
        <li key={mark + name}>
          <i class={mark} style={{ background: colour }} /> {name}
        </li>
      ))}
      {scene.commonCaption && <li>→ {scene.commonCaption}</li>}
      {hasFarEdges && <li>- - by way of other nodes</li>}
      {scene.nodes.length > 0 && <li class="hint">{hint}</li>}
    </ul>
  );
}
