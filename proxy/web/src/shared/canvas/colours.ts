import type { Edge, GraphNode } from "../api/answers";
import { namerOf, names } from "../data/names";
import { tally } from "../terms/numbers";
import { nameOfNamespace } from "../terms/prefixes";
import { isIri, kindOf, namespaceOf } from "../terms/term";

export type Colouring = "type" | "namespace" | "score" | "class";

export type Legend = { name: string; colour: string; mark: "dot" | "line" }[];

interface Colours<T, Colour = string> {
  of(item: T): Colour;
  legend: Legend;
}

const palette = ["#2a9daf", "#f0a030", "#8a6fd6", "#e2617f", "#5fae55", "#4f83e0", "#b98454", "#c9b800"];
const sourcePalette = ["#4f83e0", "#e2617f", "#5fae55", "#b98454", "#8a6fd6", "#c9b800", "#2a9daf", "#f0a030"];
const neutral = "#9aa7b0";
const ramp = ["#f6d58b", "#f0a030", "#d9631e", "#a82f1c"] as const;

export function inksOf(isDark: boolean) {
  return isDark
    ? {
        ink: "#e4ebee",
        faint: "#9fb0b8",
        line: "#4a5c66",
        ground: "#11181c",
        accent: "#f2b45c",
        tint: "#1b3a41",
        brand: "#6cc6d3",
      }
    : {
        ink: "#1a2a31",
        faint: "#556872",
        line: "#b7c3ca",
        ground: "#f6f8f9",
        accent: "#c25e00",
        tint: "#d5ebee",
        brand: "#0f6b78",
      };
}

export function colourNodes(nodes: GraphNode[], colouring: Colouring): Colours<GraphNode> {
  switch (colouring) {
    case "score":
      return byScore(nodes);
    case "class":
      return byClass(nodes);
    case "namespace":
      return byCategory(nodes, namespaceCategory);
    case "type":
      return byCategory(nodes, typeCategories(nodes));
  }
}

/** Where several sources were asked, each combination of them has a colour. */
export function colourEdges(edges: Edge[]): Colours<Edge[], string | undefined> {
  const nameOf = (triples: Edge[]) => sourcesOf(triples).join(" + ");
  const combinations = [...new Set(edges.filter((edge) => edge.sources).map((edge) => nameOf([edge])))].sort();
  const colours = new Map(combinations.map((name, index) => [name, sourcePalette[index] ?? neutral]));
  return {
    of: (triples) => colours.get(nameOf(triples)),
    legend: [...colours].map(([name, colour]) => ({ name, colour, mark: "line" })),
  };
}

export function sourcesOf(triples: Edge[]): string[] {
  return [...new Set(triples.flatMap((triple) => triple.sources ?? []))].sort();
}

/** Classes show their vocabulary. If they all have the same, colours only help the eye to tell them apart. */
function byClass(nodes: GraphNode[]): Colours<GraphNode> {
  const byVocabulary = byCategory(nodes, namespaceCategory);
  if (byVocabulary.legend.length > 1) {
    return byVocabulary;
  }
  return { of: (node) => palette[nodes.indexOf(node) % palette.length] ?? neutral, legend: [] };
}

function byScore(nodes: GraphNode[]): Colours<GraphNode> {
  const best = nodes.reduce((most, node) => Math.max(most, node.score ?? 0), 0);
  return {
    of: ({ score = 0 }) => ramp[Math.ceil((score / best) * ramp.length) - 1] ?? neutral,
    legend: [
      { name: "no match", colour: neutral, mark: "dot" },
      { name: "some", colour: ramp[1], mark: "dot" },
      { name: "best match", colour: ramp[3], mark: "dot" },
    ],
  };
}

function byCategory(nodes: GraphNode[], categoryOf: (id: string) => string | undefined): Colours<GraphNode> {
  const categories = [...tally(nodes.map((node) => categoryOf(node.id))).keys()];
  const commonest = categories.filter((category) => category !== undefined).slice(0, palette.length);
  const colours = new Map(commonest.map((name, index) => [name, palette[index] ?? neutral]));
  const legend: Legend = [...colours].map(([name, colour]) => ({ name, colour, mark: "dot" }));
  if (colours.size > 0 && categories.length > colours.size) {
    legend.push({ name: "other", colour: neutral, mark: "dot" });
  }
  return { of: (node) => colours.get(categoryOf(node.id) ?? "") ?? neutral, legend };
}

function namespaceCategory(id: string): string {
  return isIri(id) ? nameOfNamespace(namespaceOf(id)) : kindOf(id);
}

/** Of a node's types, the commonest that does not cover nearly all nodes tells most. */
function typeCategories(nodes: GraphNode[]): (id: string) => string | undefined {
  const typesOf = (id: string) => names.value.typesOf(id);
  const counts = tally(nodes.flatMap((node) => typesOf(node.id)));
  const typedNodes = nodes.filter((node) => typesOf(node.id).length > 0).length;
  const nameOf = namerOf([...counts.keys()]);

  function worthOf(type: string): number {
    const count = counts.get(type) ?? 0;
    const coversNearlyAll = count > 0.9 * typedNodes;
    return coversNearlyAll ? -count : count;
  }

  return (id) => {
    const [best] = typesOf(id).toSorted((a, b) => worthOf(b) - worthOf(a));
    return best && nameOf(best);
  };
}
