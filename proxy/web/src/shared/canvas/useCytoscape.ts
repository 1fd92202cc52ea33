import cytoscape, { type Core, type EventObject } from "cytoscape";
import type { RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { isDark } from "../controls/theme";
import { fitted, show, styleOf } from "./drawing";
import { arrangeByForces, type Flow } from "./forceLayout";
import type { Layout, Places, Size } from "./geometry";
import type { Scene } from "./scene";
import { arrangeStar } from "./starLayout";

export type Handlers = Record<string, (event: EventObject) => void>;

interface Options {
  flow?: Flow;
  spacing: number;
  handlers: Handlers;
}

const noLayout: Layout = { places: new Map(), margins: { left: 0, right: 0, vertical: 0 } };

/** Keeps a Cytoscape instance showing a scene. It is laid out anew only when its nodes or edges change. */
export function useCytoscape(host: RefObject<HTMLElement | null>, scene: Scene, { flow, spacing, handlers }: Options) {
  const { cy, size } = useInstance(host, handlers);
  const { layout, isSettled } = useLayout(scene, size, flow);

  function fit(): void {
    if (cy && size && cy.nodes().nonempty()) {
      cy.viewport(fitted(cy, size, layout.margins));
    }
  }

  useEffect(() => {
    if (cy && isSettled) {
      cy.style(styleOf(isDark.value, scene));
      show(cy, scene);
    }
  }, [cy, scene, layout, isDark.value]);

  useEffect(() => {
    cy?.nodes().positions((node) => {
      const { x, y } = layout.places.get(node.data("term")) ?? { x: 0, y: 0 };
      return { x: x * spacing, y: y * spacing };
    });
  }, [layout, spacing]);

  useEffect(fit, [layout, spacing, size]);

  return { cy, layout, isSettled, fit };
}

function useInstance(host: RefObject<HTMLElement | null>, handlers: Handlers): { cy?: Core; size?: Size } {
  const [instance, setInstance] = useState<{ cy?: Core; size?: Size }>({});
  const latest = useRef(handlers);
  latest.current = handlers;

  useEffect(() => {
    const container = host.current;
    if (!container) {
      return;
    }
    const cy = cytoscape({ container, minZoom: 0.02, maxZoom: 4, autounselectify: true, boxSelectionEnabled: false });
    for (const name of Object.keys(handlers)) {
      cy.on(name, (event) => latest.current[name]?.(event));
    }
    const sizes = new ResizeObserver(() => {
      cy.resize();
      setInstance({ cy, size: { width: container.clientWidth || 1, height: container.clientHeight || 1 } });
    });
    sizes.observe(container);
    return () => {
      sizes.disconnect();
      cy.destroy();
    };
  }, []);

  return instance;
}

/** A star is laid out for each size of the canvas. Forces are too slow for that, and the zoom makes up for it. */
function useLayout(scene: Scene, size: Size | undefined, flow: Flow | undefined) {
  const [laidOut, setLaidOut] = useState({ shape: "", layout: noLayout });
  const ids = [...scene.nodes, ...scene.edges].map((element) => element.id);
  const shape = JSON.stringify([ids, scene.star && size]);

  useEffect(() => {
    if (!size) {
      return;
    }
    const star = flow ? undefined : arrangeStar(scene, size);
    if (star) {
      setLaidOut({ shape, layout: star });
      return;
    }
    const work = new AbortController();
    const known = flow ? new Map() : placesToKeep(laidOut.layout.places, scene);
    arrangeByForces(scene, { known, flow, size }, work.signal).then((layout) => {
      if (!work.signal.aborted) {
        setLaidOut({ shape, layout });
      }
    });
    return () => work.abort();
  }, [shape, size === undefined]);

  return { layout: laidOut.layout, isSettled: laidOut.shape === shape };
}

/** The old places, if the scene is mostly the old one. */
function placesToKeep(places: Places, scene: Scene): Places {
  const kept = scene.nodes.filter((node) => places.has(node.id)).length;
  return kept > 0.6 * places.size ? places : new Map();
}
