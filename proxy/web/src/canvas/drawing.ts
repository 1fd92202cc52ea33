import type { Core, ElementDefinition, StylesheetJson } from "cytoscape";
import { kindOf } from "../terms/term";
import type { Scene } from "./scene";

export function inksOf(isDark: boolean) {
  return isDark
    ? { ink: "#e4ebee", faint: "#9fb0b8", line: "#4a5c66", ground: "#11181c", accent: "#f2b45c" }
    : { ink: "#1a2a31", faint: "#556872", line: "#b7c3ca", ground: "#f6f8f9", accent: "#c25e00" };
}

export function styleOf(isDark: boolean, scene: Scene): StylesheetJson {
  const { ink, faint, line, ground, accent } = inksOf(isDark);
  const isLarge = scene.edges.length > 1500;
  // Where every arrow says the same, or there are many, captions would only clutter. They show on the selection.
  const captioned = scene.edges.length <= 30 && new Set(scene.edges.map((edge) => edge.caption)).size > 1;
  const text = {
    "font-family": "Inter Variable, sans-serif",
    "min-zoomed-font-size": 6,
    "text-outline-color": ground,
    "text-outline-width": isLarge ? 0 : 2.5,
  };
  return [
    {
      selector: "node",
      style: {
        ...text,
        label: "data(caption)",
        width: "data(size)",
        height: "data(size)",
        "background-color": "data(colour)",
        color: ink,
        "font-size": "data(font)",
        "text-valign": "bottom",
        "text-margin-y": 3,
        "text-wrap": "wrap",
        "text-max-width": "data(room)",
      },
    },
    { selector: "node.literal", style: { shape: "round-rectangle", width: 18, height: 11, color: faint } },
    { selector: "node.blank", style: { shape: "diamond", color: faint } },
    { selector: "node.seed", style: { "border-width": 3, "border-color": ink, "font-weight": 700 } },
    {
      selector: "edge",
      style: {
        ...text,
        label: captioned ? "data(caption)" : "",
        width: 1.2,
        color: faint,
        "font-size": 11,
        "text-rotation": "autorotate",
        "curve-style": isLarge ? "haystack" : "bezier",
        "line-color": line,
        "target-arrow-color": line,
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.9,
      },
    },
    { selector: "edge.far", style: { "line-style": "dashed" } },
    { selector: ".dim", style: { opacity: 0.4 } },
    { selector: "node.lit", style: { "z-index": 2 } },
    { selector: "node.chosen", style: { "border-width": 4, "border-color": accent } },
    {
      selector: "edge.lit",
      style: { label: "data(caption)", width: 2.2, color: ink, "line-color": accent, "target-arrow-color": accent, "z-index": 2 },
    },
    { selector: "edge.lit.crowded", style: { label: "", width: 1.4 } },
  ];
}

/** Ids get a first letter, since an IRI could otherwise be the id of an edge as well. */
export function elementsOf({ nodes, edges }: Scene): ElementDefinition[] {
  return [
    ...nodes.map(({ id, caption, colour, size, scale, seed }) => ({
      data: { id: `n${id}`, term: id, caption, colour, size, font: (seed ? 15 : 13) * scale, room: 115 * scale },
      classes: `${kindOf(id)} ${seed ? "seed" : ""}`,
    })),
    ...edges.map(({ id, source, target, caption, triples }) => ({
      data: { id: `e${id}`, term: id, source: `n${source}`, target: `n${target}`, caption },
      classes: (triples[0]?.length ?? 1) > 1 ? "far" : "",
    })),
  ];
}

/** Brings the canvas to the scene, and leaves alone what is already there. */
export function show(cy: Core, scene: Scene): void {
  const wanted = new Map(elementsOf(scene).map((element) => [element.data.id, element]));
  cy.batch(() => {
    cy.remove(cy.elements().filter((element) => !wanted.has(element.id())));
    const fresh = [...wanted.values()].filter(({ data, classes }) => {
      const { id = "", source: _source, target: _target, ...changing } = data;
      return cy
        .getElementById(id)
        .data(changing)
        .classes(classes ?? "")
        .empty();
    });
    cy.add(fresh);
  });
}

/** Lights a node with its neighbours, an edge with its ends, or a given set, and dims all else. */
export function light(cy: Core, chosen: string, lit: readonly string[] = []): void {
  const own = cy.getElementById(`n${chosen}`).union(cy.getElementById(`e${chosen}`));
  const given = new Set(lit);
  const bright = own.nonempty()
    ? own.union(own.nodes().closedNeighborhood()).union(own.edges().connectedNodes())
    : cy.elements().filter((element) => given.has(element.data("term")));
  cy.batch(() => {
    cy.elements(".dim, .lit").removeClass("dim lit chosen crowded");
    if (bright.nonempty()) {
      cy.elements().difference(bright).addClass("dim");
      bright.addClass(bright.length > 30 ? "lit crowded" : "lit");
      own.nodes().addClass("chosen");
    }
  });
}

export function fit(cy: Core): void {
  cy.fit(undefined, 46);
  if (cy.zoom() > 1.25) {
    cy.zoom(1.25);
    cy.center();
  }
}
