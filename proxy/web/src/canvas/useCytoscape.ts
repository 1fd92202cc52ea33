import cytoscape, { type Core, type EventObject } from "cytoscape";
import { useEffect, useRef, useState } from "preact/hooks";
import { isDark } from "../app/theme";
import { fit, show, styleOf } from "./drawing";
import { arrange, type Places } from "./layout";
import type { Scene } from "./scene";

export type Handlers = Record<string, (event: EventObject) => void>;

/** Keeps a Cytoscape instance showing a scene. It is laid out anew only when its nodes or edges change. */
export function useCytoscape(scene: Scene, progress: Map<string, number> | undefined, spacing: number, handlers: Handlers) {
  const host = useRef<HTMLDivElement>(null);
  const core = useRef<Core | null>(null);
  const latest = useRef(handlers);
  const [laidOut, setLaidOut] = useState<{ shape: string; places: Places }>({ shape: "", places: new Map() });
  const shape = [...scene.nodes, ...scene.edges].map((element) => element.id).join("\n");
  const isSettled = laidOut.shape === shape;
  latest.current = handlers;

  useEffect(() => {
    const cy = cytoscape({
      container: host.current,
      minZoom: 0.03,
      maxZoom: 4,
      autounselectify: true,
      boxSelectionEnabled: false,
    });
    for (const name of Object.keys(handlers)) {
      cy.on(name, (event) => latest.current[name]?.(event));
    }
    const sizes = new ResizeObserver(() => fit(cy.resize()));
    sizes.observe(host.current ?? document.body);
    core.current = cy;
    return () => {
      sizes.disconnect();
      cy.destroy();
    };
  }, []);

  useEffect(() => {
    const work = new AbortController();
    const kept = scene.nodes.filter((node) => laidOut.places.has(node.id)).length;
    const known = kept > 0.7 * laidOut.places.size && !progress ? laidOut.places : new Map();
    const size = { width: host.current?.clientWidth || 1, height: host.current?.clientHeight || 1 };
    arrange(scene, { known, progress, ...size }, work.signal).then(
      (places) => work.signal.aborted || setLaidOut({ shape, places }),
    );
    return () => work.abort();
  }, [shape]);

  useEffect(() => {
    if (core.current && isSettled) {
      core.current.style(styleOf(isDark.value, scene));
      show(core.current, scene);
    }
  }, [scene, laidOut, isDark.value]);

  useEffect(() => {
    if (core.current) {
      core.current.nodes().positions((node) => {
        const { x, y } = laidOut.places.get(node.data("term")) ?? { x: 0, y: 0 };
        return { x: x * spacing, y: y * spacing };
      });
      fit(core.current);
    }
  }, [laidOut, spacing]);

  return { host, core, isSettled };
}
