import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from "d3-force";
import { sleep } from "../api/client";
import { clamp } from "../terms/numbers";
import type { Layout, Places, Size } from "./geometry";
import type { Scene, SceneNode } from "./scene";
import { countTangles } from "./tangles";

/** Makes a picture read from left to right. */
export interface Flow {
  /** For some nodes, how far along from left (0) to right (1) they belong. */
  shares: Map<string, number>;
  /** Whether they stand exactly there, or are only pulled there. */
  isStrict: boolean;
}

export interface Arrangement {
  /** Where nodes already stand. They stay near there, so that the user keeps their bearings. */
  known: Places;
  flow?: Flow;
  /** The size of the canvas, which a small graph spreads out to fill. */
  size: Size;
}

interface Body extends SimulationNodeDatum {
  id: string;
  radius: number;
}

// A caption is wide and low. Forces are round, so they act in a space that is squeezed by this much from the sides.
const stretch = 1.7;
const margins = { left: 64, right: 64, vertical: 40 };
const longestSliceMilliseconds = 40;

/** A larger graph settles for less long, and without the costly force that keeps room for captions. */
const mostBodiesInDetail = 1000;

/** A graph with up to this many edges is laid out from several starts, and the least tangled outcome is kept. */
const mostEdgesForRetries = 70;
const startsForSmallGraph = 6;

/** A force-directed layout. */
export async function arrangeByForces(scene: Scene, arrangement: Arrangement, signal: AbortSignal): Promise<Layout> {
  const isWorthRetries = scene.edges.length <= mostEdgesForRetries && scene.nodes.length <= mostEdgesForRetries;
  const starts = isWorthRetries && arrangement.known.size === 0 ? startsForSmallGraph : 1;
  let best = { places: new Map() as Places, tangles: Number.POSITIVE_INFINITY };
  for (let start = 0; start < starts && best.tangles > 0; start++) {
    // The forces place nodes on a spiral in the order that they come, so another order is another start.
    const nodes = rotated(scene.nodes, Math.floor((start * scene.nodes.length) / starts));
    const bodies = nodes.map((node) => bodyOf(node, arrangement.known));
    await settle(bodies, scene, arrangement, signal);
    const places = spreadOver(bodies, arrangement.size);
    const tangles = starts > 1 ? countTangles(scene, places) : 0;
    if (tangles < best.tangles) {
      best = { places, tangles };
    }
  }
  return { places: best.places, margins };
}

function rotated<T>(items: T[], by: number): T[] {
  return [...items.slice(by), ...items.slice(0, by)];
}

/** It works in slices, so that the page stays alive while thousands of nodes settle. */
async function settle(bodies: Body[], scene: Scene, arrangement: Arrangement, signal: AbortSignal): Promise<void> {
  const ticks = bodies.length > mostBodiesInDetail ? 70 : 200;
  const simulation = simulate(bodies, scene, arrangement).alphaDecay(1 - 0.003 ** (1 / ticks));
  let rested = performance.now();
  for (let tick = 0; tick < ticks && !signal.aborted; tick++) {
    simulation.tick();
    if (performance.now() - rested > longestSliceMilliseconds) {
      await sleep(0);
      rested = performance.now();
    }
  }
}

function bodyOf(node: SceneNode, known: Places): Body {
  const captionWidth = node.kind === "junction" ? 90 : 6.4 * Math.min(node.caption.length, 18);
  const radius = Math.max(27, node.size / 2 + 22, captionWidth / 2 / stretch + 5);
  const place = known.get(node.id);
  return place ? { id: node.id, radius, x: place.x / stretch, y: place.y } : { id: node.id, radius };
}

function simulate(bodies: Body[], scene: Scene, { known, flow, size }: Arrangement) {
  const aspect = size.width / size.height;
  const span = Math.max(380, 72 * Math.sqrt(bodies.length * aspect));
  const homeOf = (body: Body) => ((flow?.shares.get(body.id) ?? 0.5) - 0.5) * span;
  const pullOn = (body: Body) => (flow?.shares.has(body.id) ? 0.9 : (0.07 * stretch) / aspect);
  if (flow?.isStrict) {
    for (const body of bodies.filter(({ id }) => flow.shares.has(id))) {
      body.fx = homeOf(body);
    }
  }

  const links = scene.edges
    .filter((edge) => edge.source !== edge.target)
    .map(({ source, target }) => ({ source, target }));
  const linkLength = flow ? 70 : Math.min(150, 60 + (25 * links.length) / bodies.length);
  const springs = forceLink<Body, (typeof links)[number]>(links)
    .id((body) => body.id)
    .distance(linkLength);
  const repulsion = forceManyBody()
    .strength(flow ? -420 : -260)
    .theta(1.1);
  const room = bodies.length > mostBodiesInDetail ? null : forceCollide<Body>((body) => body.radius);
  return forceSimulation(bodies)
    .stop()
    .alpha(known.size > 0 ? 0.5 : 1)
    .force("links", springs)
    .force("charge", repulsion)
    .force("room", room)
    .force("x", forceX<Body>(homeOf).strength(pullOn))
    .force("y", forceY(0).strength(flow ? 0.04 : 0.07));
}

/** Stretches the layout towards the shape of the canvas. */
function spreadOver(bodies: Body[], { width, height }: Size): Places {
  const extentOf = (values: number[]) => Math.max(...values) - Math.min(...values) + 1;
  const widthTaken = stretch * extentOf(bodies.map((body) => body.x ?? 0));
  const heightTaken = extentOf(bodies.map((body) => body.y ?? 0));
  const across = (width - 2 * margins.left - 60) / widthTaken;
  const down = (height - 2 * margins.vertical - 60) / heightTaken;
  // A layout that is too large keeps its area, and the zoom does the rest.
  const zoom = Math.min(Math.sqrt(Math.abs(across * down)), 1);
  const factorOf = (wanted: number) => clamp(wanted / zoom, 0.55, 1.8);
  return new Map(
    bodies.map(({ id, x = 0, y = 0 }) => [id, { x: x * stretch * factorOf(across), y: y * factorOf(down) }]),
  );
}
