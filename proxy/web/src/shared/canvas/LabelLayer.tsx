import type { Core } from "cytoscape";
import { useEffect, useState } from "preact/hooks";
import { viewportOf } from "./drawing";
import { type Label, placeLabels } from "./labels";
import type { Scene } from "./scene";
import { fontOf } from "./text";

/** The labels of the picture. A screen reader has the table instead. */
export function LabelLayer({ cy, scene }: { cy: Core; scene: Scene }) {
  const [labels, setLabels] = useState<Label[]>([]);

  useEffect(() => {
    const place = () => setLabels(placeLabels(cy, scene, viewportOf(cy)));
    cy.on("render", place);
    document.fonts.addEventListener("loadingdone", place);
    cy.forceRender();
    return () => {
      cy.off("render", place);
      document.fonts.removeEventListener("loadingdone", place);
    };
  }, [cy, scene]);

  return (
    <div class="labels" aria-hidden="true">
      {labels.map(({ key, text, style, isDim, minX, minY, maxX, maxY }) => (
        <span
          key={key}
          class={isDim ? `${style} dim` : style}
          style={{
            font: fontOf(style),
            translate: `${minX}px ${minY}px`,
            width: `${maxX - minX}px`,
            height: `${maxY - minY}px`,
          }}
        >
          {text}
        </span>
      ))}
    </div>
  );
}
