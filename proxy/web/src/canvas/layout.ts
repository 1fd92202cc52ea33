import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY, type SimulationNodeDatum } from "d3-force";
import type { Scene } from "./scene";

export type Places = Map<string, { x: number; y: number }>;

export interface Arrangement {
  /** Where nodes already stand. They stay near there, so that the user keeps their bearings. */
  known: Places;
  /** For some nodes, how far along from left (0) to right (1) they belong. Those at either end are pinned. */
  progress?: Map<string, number>;
  /** The size of the canvas, which a small graph spreads out to fill. */
  width: number;
  height: number;
}

interface Body extends SimulationNodeDatum {
  id: string;
  width: number;
}

// A caption is wide and low. Forces are round, so they act in a space that is squeezed by this much from the sides.
const stretch = 1.7;

/** A force-directed layout, in slices, so that the page stays alive while thousands of nodes settle. */
export async function arrange(
  scene: Scene,
  { known, progress, width, height }: Arrangement,
  signal: AbortSignal,
): Promise<Places> {
  const aspect = width / height;
  const span = Math.max(380, 72 * Math.sqrt(scene.nodes.length * aspect));
  const along = (body: Body) => progress?.get(body.id);
  const bodies = scene.nodes.map(({ id, caption }): Body => {
    const [place, share] = [known.get(id), progress?.get(id)];
    const pin = share === 0 || share === 1 ? { fx: (share - 0.5) * span, fy: 0 } : {};
    return { id, width: 6.4 * Math.min(caption.length || 8, 18), ...(place && { x: place.x / stretch, y: place.y }), ...pin };
  });
  const links = scene.edges.filter((edge) => edge.source !== edge.target).map(({ source, target }) => ({ source, target }));
  const ticks = scene.nodes.length > 1000 ? 90 : 300;
  const simulation = forceSimulation(bodies)
    .stop()
    .alpha(known.size > 0 ? 0.4 : 1)
    .alphaDecay(1 - 0.003 ** (1 / ticks))
    .force(
      "links",
      forceLink<Body, (typeof links)[number]>(links)
        .id((body) => body.id)
        .distance(progress ? 70 : Math.min(150, 60 + (25 * links.length) / bodies.length)),
    )
    .force(
      "charge",
      forceManyBody()
        .strength(progress ? -420 : -260)
        .theta(1.1),
    )
    .force(
      "room",
      forceCollide<Body>((body) => Math.max(27, body.width / 2 / stretch + 5)),
    )
    .force(
      "x",
      forceX<Body>((body) => ((along(body) ?? 0.5) - 0.5) * span).strength((body) =>
        along(body) === undefined ? (0.07 * stretch) / aspect : 0.9,
      ),
    )
    .force("y", forceY(0).strength(progress ? 0.04 : 0.07));

  for (let tick = 0, rested = performance.now(); tick < ticks && !signal.aborted; tick++) {
    simulation.tick();
    if (performance.now() - rested > 40) {
      await new Promise((resolve) => setTimeout(resolve));
      rested = performance.now();
    }
  }
  const extent = (values: number[]) => Math.max(...values) - Math.min(...values) + 1;
  const fill = (room: number, values: number[]) => Math.min(Math.max(room / extent(values), 1), 1.8);
  const across =
    stretch *
    fill(
      (width - 260) / stretch,
      bodies.map((body) => body.x ?? 0),
    );
  const down = fill(
    height - 190,
    bodies.map((body) => body.y ?? 0),
  );
  return new Map(bodies.map(({ id, x = 0, y = 0 }) => [id, { x: x * across, y: y * down }]));
}
