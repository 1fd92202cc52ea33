import type { Core, EdgeSingular, NodeSingular } from "cytoscape";
import type { Graph } from "../api/answers";
import { download } from "../api/sharing";
import type { Actions } from "../controls/Share";
import { isDark } from "../controls/theme";
import { clamp } from "../terms/numbers";
import { isLiteral, writeTerm } from "../terms/term";
import { inksOf } from "./colours";
import { project, type Viewport } from "./geometry";
import { type Label, placeLabels } from "./labels";
import type { Scene } from "./scene";
import { fontOf, textStyles } from "./text";

const margin = { x: 230, y: 50 };
const longestSide = 3000;
const pixelRatio = 2;

/** The whole picture at its natural size, or as near to that as a file can hold. */
function frameOf(cy: Core): Viewport {
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const zoom = clamp(longestSide / Math.max(w, h), 0, 1);
  const pan = { x: margin.x - x1 * zoom, y: margin.y - y1 * zoom };
  return { zoom, pan, width: Math.ceil(w * zoom + 2 * margin.x), height: Math.ceil(h * zoom + 2 * margin.y) };
}

function middleOf(label: Label) {
  return { x: (label.minX + label.maxX) / 2, y: (label.minY + label.maxY) / 2 };
}

function inkOf({ style }: Label): string {
  const { ink, faint } = inksOf(isDark.value);
  return style === "edge" || style === "junction" ? faint : ink;
}

async function pngOf(cy: Core, scene: Scene): Promise<Blob> {
  const frame = frameOf(cy);
  const shapes = await createImageBitmap(cy.png({ output: "blob", full: true, scale: frame.zoom * pixelRatio }));
  const canvas = new OffscreenCanvas(frame.width * pixelRatio, frame.height * pixelRatio);
  const pen = canvas.getContext("2d");
  if (!pen) {
    throw new Error("The browser cannot draw a picture of this size.");
  }
  const { ground } = inksOf(isDark.value);
  pen.fillStyle = ground;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(shapes, margin.x * pixelRatio, margin.y * pixelRatio);
  pen.scale(pixelRatio, pixelRatio);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.strokeStyle = ground;
  pen.lineJoin = "round";
  pen.lineWidth = 5;
  for (const label of placeLabels(cy, scene, frame)) {
    const { x, y } = middleOf(label);
    pen.font = fontOf(label.style);
    pen.fillStyle = inkOf(label);
    pen.strokeText(label.text, x, y);
    pen.fillText(label.text, x, y);
  }
  return canvas.convertToBlob();
}

function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) {
    made.setAttribute(attribute, String(value));
  }
  made.append(...children);
  return made;
}

function svgOfEdge(edge: EdgeSingular, frame: Viewport): SVGElement {
  const isCurved = edge.style("curve-style") === "bezier";
  const ends = isCurved
    ? [edge.sourceEndpoint(), edge.targetEndpoint()]
    : [edge.source().position(), edge.target().position()];
  const bends = (isCurved && edge.controlPoints()) || [];
  const [from, to] = ends.map((point) => project(point, frame)).map(({ x, y }) => `${x} ${y}`);
  const controls = bends.map((point) => project(point, frame)).map(({ x, y }) => `${x} ${y}`);
  const command = ["L", "Q", "C"][controls.length];
  return element("path", {
    d: `M${from} ${command}${[...controls, to].join(" ")}`,
    fill: "none",
    stroke: edge.data("colour") ?? inksOf(isDark.value).line,
    "stroke-width": edge.data("width"),
    "stroke-dasharray": edge.hasClass("far") ? "6 3" : "none",
    "marker-end": edge.hasClass("headless") ? "none" : "url(#tip)",
  });
}

function svgOfNode(node: NodeSingular, frame: Viewport): SVGElement {
  const { x, y } = project(node.position(), frame);
  const width = node.width() * frame.zoom;
  const height = node.height() * frame.zoom;
  const shape = { x: x - width / 2, y: y - height / 2, width, height, rx: node.hasClass("literal") ? 2 : width };
  return element("rect", { ...shape, fill: node.style("background-color") }, element("title", {}, node.data("term")));
}

function svgOfLabel(label: Label): SVGElement {
  const { fontSize, fontWeight } = textStyles[label.style];
  return element(
    "text",
    { ...middleOf(label), fill: inkOf(label), "font-size": fontSize, "font-weight": fontWeight },
    label.text,
  );
}

/** The picture as the user has arranged it. It is built as a tree, so labels stay text. */
function svgOf(cy: Core, scene: Scene): Blob {
  const { line, ground } = inksOf(isDark.value);
  const frame = frameOf(cy);
  const marker = {
    id: "tip",
    markerUnits: "userSpaceOnUse",
    markerWidth: 8,
    markerHeight: 8,
    refX: 8,
    refY: 4,
    orient: "auto",
  };
  const lettering = {
    "font-family": "Inter, sans-serif",
    "text-anchor": "middle",
    "dominant-baseline": "central",
    "paint-order": "stroke",
    "stroke-linejoin": "round",
    "stroke-width": 5,
    stroke: ground,
  };
  const svg = element(
    "svg",
    { viewBox: `0 0 ${frame.width} ${frame.height}` },
    element("marker", marker, element("path", { d: "M0 0L8 4L0 8z", fill: line })),
    element("rect", { width: frame.width, height: frame.height, fill: ground }),
    ...cy.edges().map((edge) => svgOfEdge(edge, frame)),
    ...cy.nodes().map((node) => svgOfNode(node, frame)),
    element("g", lettering, ...placeLabels(cy, scene, frame).map(svgOfLabel)),
  );
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

function triplesOf({ edges }: Graph): Blob {
  const triples = edges.filter((edge) => !isLiteral(edge.source));
  const lines = triples.map(
    ({ source, predicate, target }) => `${[source, predicate, target].map(writeTerm).join(" ")} .\n`,
  );
  return new Blob(lines, { type: "application/n-triples" });
}

export function exportsOf(cy: Core | undefined, scene: Scene, graph: Graph): Actions {
  if (!cy || scene.nodes.length === 0) {
    return {};
  }
  return {
    "Download PNG": async () => download("graph.png", await pngOf(cy, scene)),
    "Download SVG": () => download("graph.svg", svgOf(cy, scene)),
    "Download what is drawn, as RDF": () => download("graph.nt", triplesOf(graph)),
  };
}
