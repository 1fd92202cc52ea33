import type { Collection, Core, ElementDefinition, StylesheetJson } from "cytoscape";
import { kindOf } from "../terms/term";
import { inksOf } from "./colours";
import type { Margins, Size, Viewport } from "./geometry";
import type { Scene, SceneEdge, SceneNode } from "./scene";

const mostCurvedEdges = 1500;
const largestFittedZoom = 1.2;

/** Cytoscape draws no text. Its labels would shrink with the zoom and overlap, so they are laid over it instead. */
export function styleOf(isDark: boolean, scene: Scene): StylesheetJson {
  const { ink, line, accent, tint, brand } = inksOf(isDark);
  return [
    { selector: "node", style: { width: "data(size)", height: "data(size)", "background-color": line } },
    { selector: "node[colour]", style: { "background-color": "data(colour)" } },
    { selector: "node.literal", style: { shape: "round-rectangle", width: 16, height: 10 } },
    { selector: "node.blank", style: { shape: "diamond" } },
    { selector: "node.seed", style: { "border-width": 3, "border-color": ink } },
    {
      selector: "node.group",
      style: { "background-color": tint, "border-width": 5, "border-style": "double", "border-color": brand },
    },
    {
      selector: "edge",
      style: {
        width: "data(width)",
        "curve-style": scene.edges.length > mostCurvedEdges ? "haystack" : "bezier",
        "line-color": line,
        "target-arrow-color": line,
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.85,
      },
    },
    {
      selector: "edge:loop",
      style: {
        "curve-style": "bezier",
        "control-point-step-size": (edge) => 30 + 0.5 * edge.source().data("size"),
        "loop-direction": "0deg",
        "loop-sweep": "-45deg",
      },
    },
    { selector: "edge.headless", style: { "target-arrow-shape": "none" } },
    { selector: "edge.far", style: { "line-style": "dashed" } },
    { selector: ".dim", style: { opacity: 0.5 } },
    { selector: "node.lit", style: { "z-index": 2 } },
    { selector: "node.chosen", style: { "border-width": 4, "border-color": accent } },
    { selector: "edge.lit", style: { "line-color": accent, "target-arrow-color": accent, "z-index": 2 } },
    { selector: "edge.lit[width < 2]", style: { width: 2 } },
    { selector: "edge.coloured", style: { "line-color": "data(colour)", "target-arrow-color": "data(colour)" } },
  ];
}

// Ids get a first letter, since an IRI could otherwise be the id of an edge as well.

export function nodeElement(cy: Core, id: string) {
  return cy.getElementById(`n${id}`);
}

export function edgeElement(cy: Core, id: string) {
  return cy.getElementById(`e${id}`);
}

function defineNode(node: SceneNode): ElementDefinition {
  const data = { id: `n${node.id}`, term: node.id, size: node.size };
  if (node.kind !== "term") {
    return { data, classes: [node.kind] };
  }
  return { data: { ...data, colour: node.colour }, classes: node.seed ? [kindOf(node.id), "seed"] : [kindOf(node.id)] };
}

function defineEdge({ id, source, target, width, colour, triples, isHeadless }: SceneEdge): ElementDefinition {
  const marks = { far: (triples[0]?.length ?? 1) > 1, headless: isHeadless, coloured: colour !== undefined };
  return {
    data: { id: `e${id}`, term: id, source: `n${source}`, target: `n${target}`, width, colour },
    classes: Object.entries(marks).flatMap(([name, applies]) => (applies ? [name] : [])),
  };
}

/** Brings the canvas to the scene, and leaves alone what is already there. */
export function show(cy: Core, scene: Scene): void {
  const wanted = [...scene.nodes.map(defineNode), ...scene.edges.map(defineEdge)];
  const identityOf = ({ id, source, target }: ElementDefinition["data"]) => JSON.stringify([id, source, target]);
  const identities = new Set(wanted.map(({ data }) => identityOf(data)));
  cy.batch(() => {
    cy.remove(cy.elements().filter((element) => !identities.has(identityOf(element.data()))));
    const fresh: ElementDefinition[] = [];
    for (const definition of wanted) {
      const { id = "", source: _source, target: _target, ...changing } = definition.data;
      const element = cy.getElementById(id);
      if (element.empty()) {
        fresh.push(definition);
      } else {
        element.data(changing).classes(definition.classes ?? []);
      }
    }
    cy.add(fresh);
  });
}

/** The elements, and the lines that join them to a hub by way of a junction. */
function withTrunks(elements: Collection): Collection {
  const junctions = elements.union(elements.edges().connectedNodes()).nodes(".junction");
  const trunks = junctions.connectedEdges().filter((edge) => edge.data("term").startsWith("to "));
  return elements.union(trunks).union(trunks.connectedNodes());
}

function surroundingsOf(chosen: Collection): Collection {
  const near = chosen.union(chosen.nodes().closedNeighborhood()).union(chosen.edges().connectedNodes());
  const ownTrunks = chosen
    .nodes()
    .connectedEdges()
    .filter((edge) => edge.data("term").startsWith("to "));
  return withTrunks(near.union(ownTrunks.connectedNodes(".junction").closedNeighborhood()));
}

/** Lights a node with its neighbours, an edge with its ends, or a given set, and dims all else. */
export function light(cy: Core, chosenId: string, litIds: readonly string[] = []): void {
  const chosen = nodeElement(cy, chosenId).union(edgeElement(cy, chosenId));
  const given = new Set(litIds);
  const bright = chosen.nonempty()
    ? surroundingsOf(chosen)
    : withTrunks(cy.filter((element) => given.has(element.data("term"))));
  cy.batch(() => {
    cy.elements(".dim, .lit").removeClass("dim lit chosen");
    if (bright.nonempty()) {
      cy.elements().difference(bright).addClass("dim");
      bright.addClass("lit");
      chosen.addClass("chosen");
    }
  });
}

/** The viewport that shows everything within a size, with room for the outermost labels. */
export function fitted(cy: Core, size: Size, { left, right, vertical }: Margins): Viewport {
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const roomAcross = Math.max(size.width - left - right, 50);
  const roomDown = Math.max(size.height - 2 * vertical, 50);
  const zoom = Math.min(roomAcross / w, roomDown / h, largestFittedZoom);
  const pan = { x: left + (roomAcross - w * zoom) / 2 - x1 * zoom, y: (size.height - h * zoom) / 2 - y1 * zoom };
  return { ...size, zoom, pan };
}

export function viewportOf(cy: Core): Viewport {
  return { width: cy.width(), height: cy.height(), zoom: cy.zoom(), pan: cy.pan() };
}

export function zoomBy(cy: Core, factor: number): void {
  cy.zoom({ level: cy.zoom() * factor, renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 } });
}
