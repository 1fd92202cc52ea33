import type { Core, EdgeSingular, NodeSingular } from "cytoscape";
import RBush, { type BBox } from "rbush";
import { edgeElement, nodeElement } from "./drawing";
import { between, distance, type Point, project, type Viewport } from "./geometry";
import type { Junction, Scene, SceneEdge, SceneNode } from "./scene";
import { type LabelStyle, measure, shortenToFit, textStyles } from "./text";

/** A text at its place. Labels keep their size at any zoom, and no two of them overlap. */
export interface Label extends BBox {
  key: string;
  text: string;
  style: LabelStyle;
  isDim: boolean;
}

/** A label that asks for room. */
interface Request {
  key: string;
  text: string;
  style: LabelStyle;
  isDim: boolean;
  /** The higher it is, the sooner it is given room. */
  priority: number;
  /** Whether it may cover a node, if there is no other room. */
  insists: boolean;
  /** Where its middle may lie, for a width and height, best first. */
  spots(width: number, height: number): Point[];
}

const mostRequests = 900;
const mostEdgeLabels = 60;
const widestLabel = 220;
const narrowerLabel = 110;
const gap = 3;

/** A smaller node is a speck, which a label may cover. */
const leastAvoidedDiameter = 7;

/** From further away the leaves of a junction are specks, and its label would only take the room of a node's. */
const leastZoomForJunctions = 0.45;

const priorities = { chosen: 5000, seed: 4000, lit: 2000, branch: 1000, node: 100, edge: 0 };

/** Gives room to as many labels as fit, the most important first. Zooming in makes room for more. */
export function placeLabels(cy: Core, scene: Scene, viewport: Viewport): Label[] {
  const obstacles = new RBush<BBox>().load(obstaclesOf(cy, viewport));
  const placed = new RBush<Label>();
  const requests = [
    ...scene.nodes.flatMap((node) => requestForNode(cy, scene, node, viewport) ?? []),
    ...scene.edges.flatMap((edge) => requestForEdge(cy, scene, edge, viewport) ?? []),
  ];
  requests.sort((a, b) => b.priority - a.priority);

  let edgeLabels = 0;
  for (const request of requests.slice(0, mostRequests)) {
    if (request.style === "edge" && edgeLabels >= mostEdgeLabels) {
      continue;
    }
    const free = choicesOf(request).filter((label) => isInside(label, viewport) && !placed.collides(label));
    const label = free.find((each) => !obstacles.collides(each)) ?? (request.insists ? free[0] : undefined);
    if (label) {
      placed.insert(label);
      edgeLabels += Number(label.style === "edge");
    }
  }
  return placed.all();
}

/** Every place for a label: first with its whole text, and then cut shorter. */
function choicesOf({ key, text, style, isDim, spots }: Request): Label[] {
  const { height, padding } = textStyles[style];
  const texts = new Set(
    [widestLabel, 1.5 * narrowerLabel, narrowerLabel].map((room) => shortenToFit(text, style, room)),
  );
  return [...texts].flatMap((shown) => {
    const width = measure(shown, style) + 2 * padding;
    return spots(width, height).map((middle) => ({
      key,
      text: shown,
      style,
      isDim,
      ...boxAround(middle, width, height),
    }));
  });
}

function boxAround({ x, y }: Point, width: number, height: number): BBox {
  return { minX: x - width / 2, maxX: x + width / 2, minY: y - height / 2, maxY: y + height / 2 };
}

function isInside(box: BBox, { width, height }: Viewport): boolean {
  return box.minX >= 0 && box.minY >= 0 && box.maxX <= width && box.maxY <= height;
}

function isInSight(point: Point, viewport: Viewport): boolean {
  return isInside(boxAround(point, 0, 0), viewport);
}

function obstaclesOf(cy: Core, viewport: Viewport): BBox[] {
  const boxes: BBox[] = [];
  for (const node of cy.nodes().toArray()) {
    const diameter = node.data("size") * viewport.zoom;
    if (diameter >= leastAvoidedDiameter && !node.hasClass("junction")) {
      // A label may touch the corner of the square around a circle.
      boxes.push(boxAround(project(node.position(), viewport), 0.85 * diameter, 0.85 * diameter));
    }
  }
  return boxes;
}

function bonusOf(element: NodeSingular | EdgeSingular): number {
  if (element.hasClass("chosen")) {
    return priorities.chosen;
  }
  return element.hasClass("lit") ? priorities.lit : 0;
}

function requestForNode(cy: Core, scene: Scene, node: SceneNode, viewport: Viewport): Request | undefined {
  const element = nodeElement(cy, node.id);
  const middle = element.nonempty() && project(element.position(), viewport);
  if (!middle || !isInSight(middle, viewport)) {
    return undefined;
  }
  const common = { key: element.id(), isDim: element.hasClass("dim") };
  if (node.kind === "junction") {
    if (viewport.zoom < leastZoomForJunctions && !scene.star) {
      return undefined;
    }
    const text = captionOfJunction(node, element.position().x >= nodeElement(cy, node.hub).position().x);
    const spots = (_: number, height: number) =>
      [0, -height, height].map((down) => ({ x: middle.x, y: middle.y + down }));
    const priority = bonusOf(element) + priorities.branch + Math.min(element.degree(), 99);
    return { ...common, text, style: "junction", priority, insists: true, spots };
  }

  const radius = (node.size * viewport.zoom) / 2 + gap;
  const outwards = outwardsOf(cy, scene, element);
  const spots = (width: number, height: number) =>
    spotsAround(middle, radius + width / 2, radius + height / 2, outwards);
  const asked = { ...common, text: node.caption, spots };
  if (node.kind === "group") {
    return {
      ...asked,
      style: "group",
      priority: bonusOf(element) + priorities.branch + 100 + node.size,
      insists: true,
    };
  }
  if (node.seed) {
    return { ...asked, style: "seed", priority: bonusOf(element) + priorities.seed, insists: true };
  }
  const insists = element.hasClass("chosen") || node.size > 24;
  return { ...asked, style: "node", priority: bonusOf(element) + priorities.node + node.size, insists };
}

/** Its arrows point the way that the triples run on the screen. */
function captionOfJunction({ steps }: Junction, isRightOfHub: boolean): string {
  const captions = steps.map(({ caption, direction }) => {
    const runsRight = (direction === "+") === isRightOfHub;
    return runsRight ? `→ ${caption}` : `← ${caption}`;
  });
  return captions.join("  ");
}

/** In a star, the side of a node that faces away from the hub: -1 for left and 1 for right. Else 0. */
function outwardsOf(cy: Core, { star }: Scene, element: NodeSingular): number {
  return star ? Math.sign(element.position().x - nodeElement(cy, star.hub).position().x) : 0;
}

function spotsAround({ x, y }: Point, across: number, down: number, outwards: number): Point[] {
  if (outwards !== 0) {
    return [{ x: x + outwards * across, y }];
  }
  return [
    { x, y: y + down },
    { x, y: y - down },
    { x: x + across, y },
    { x: x - across, y },
  ];
}

function requestForEdge(cy: Core, scene: Scene, edge: SceneEdge, viewport: Viewport): Request | undefined {
  const element = edgeElement(cy, edge.id);
  const isNeedless = edge.caption === "" || edge.caption === scene.commonCaption;
  if (isNeedless || element.empty() || element.hasClass("dim")) {
    return undefined;
  }
  const source = project(element.source().position(), viewport);
  const target = project(element.target().position(), viewport);
  const midpoint = element.midpoint();
  const middle = midpoint ? project(midpoint, viewport) : between(source, target, 0.5);
  const isLongEnough = element.isLoop() || distance(source, target) > 70;
  if (!isLongEnough || !isInSight(middle, viewport)) {
    return undefined;
  }
  // Lines crowd at a hub, so a label there could be read as another's.
  const quietEnd = element.source().degree() < element.target().degree() ? source : target;
  const isLopsided = Math.abs(element.source().degree() - element.target().degree()) > 6;
  const shares = isLopsided ? [0.35, 0.15, 0.55, 0] : [0, 0.3, -0.3];
  const alongTheLine = shares.map((share) => between(middle, quietEnd, share));
  return {
    key: element.id(),
    text: edge.caption,
    style: "edge",
    isDim: false,
    priority: bonusOf(element) + priorities.edge + edge.width,
    insists: false,
    spots: (_, height) => (element.isLoop() ? [{ x: middle.x, y: middle.y - height / 2 }] : alongTheLine),
  };
}
