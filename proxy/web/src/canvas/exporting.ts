import type { Core } from "cytoscape";
import type { Graph } from "../api/answers";
import { download } from "../api/sharing";
import type { Actions } from "../controls/Share";
import { kindOf, writeTerm } from "../terms/term";
import { inksOf } from "./drawing";

function element(name: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) {
    made.setAttribute(attribute, String(value));
  }
  made.append(...children);
  return made;
}

/** The picture as the user has arranged it. It is built as a tree, so labels stay text. */
function svgOf(cy: Core, isDark: boolean): string {
  const { ink, faint, line, ground } = inksOf(isDark);
  const { x1, y1, w, h } = cy.elements().boundingBox();
  const frame = { x: x1 - 30, y: y1 - 30, width: w + 60, height: h + 60 };
  const arrows = cy.edges().map((edge) => {
    const [from, to] = [edge.source().position(), edge.target().position()];
    const short = edge.target().width() / 2 / (Math.hypot(to.x - from.x, to.y - from.y) || 1);
    const ends = { x1: from.x, y1: from.y, x2: to.x - (to.x - from.x) * short, y2: to.y - (to.y - from.y) * short };
    const caption = element(
      "text",
      { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2, fill: faint, "font-size": 10 },
      edge.style("label"),
    );
    return element("g", {}, element("line", { ...ends, stroke: line, "marker-end": "url(#tip)" }), caption);
  });
  const nodes = cy.nodes().map((node) => {
    const [{ x, y }, width, height] = [node.position(), node.width(), node.height()];
    const shape = {
      x: x - width / 2,
      y: y - height / 2,
      width,
      height,
      rx: node.hasClass("iri") ? width : 2,
      fill: node.data("colour"),
    };
    const caption = element("text", { x, y: y + height / 2 + 14, fill: ink }, node.data("caption"));
    return element("g", {}, element("title", {}, node.data("term")), element("rect", shape), caption);
  });
  const tip = element("path", { d: "M0 0L8 4L0 8z", fill: line });
  return new XMLSerializer().serializeToString(
    element(
      "svg",
      { viewBox: Object.values(frame).join(" "), "font-family": "sans-serif", "font-size": 13, "text-anchor": "middle" },
      element("marker", { id: "tip", markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: "auto" }, tip),
      element("rect", { ...frame, fill: ground }),
      ...arrows,
      ...nodes,
    ),
  );
}

export function exportsOf(cy: () => Core | null, graph: Graph, isDark: boolean): Actions {
  const offer = (name: string, make: (core: Core) => Blob) => () => {
    const core = cy();
    return core && download(name, make(core));
  };
  const triples = () =>
    graph.edges
      .filter((edge) => kindOf(edge.source) !== "literal")
      .map((edge) => `${[edge.source, edge.predicate, edge.target].map(writeTerm).join(" ")} .\n`);
  return {
    "Download PNG": offer("graph.png", (core) =>
      core.png({ output: "blob", full: true, bg: inksOf(isDark).ground, maxWidth: 3200, maxHeight: 3200 }),
    ),
    "Download SVG": offer("graph.svg", (core) => new Blob([svgOf(core, isDark)], { type: "image/svg+xml" })),
    "Download what is drawn, as RDF": offer("graph.nt", () => new Blob(triples(), { type: "application/n-triples" })),
  };
}
