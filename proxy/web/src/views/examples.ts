import { about } from "../api/about";
import type { Changes, View } from "../links/link";
import { labelOf, names } from "../terms/names";
import { shorten } from "../terms/term";
import { hints } from "../terms/vocabulary";

export interface Example {
  title: string;
  view: View;
  changes: Changes;
}

const ex = "https://portolan.example/sample/";

const ofTheSample: Example[] = [
  {
    title: "The landmarks among Lisp's descendants",
    view: "map",
    changes: { seed: `${ex}Lisp`, expr: "ex:influenced+", results: "false", top: 16 },
  },
  { title: "What surrounds Rust?", view: "around", changes: { seed: `${ex}Rust` } },
  {
    title: "How is Alan Kay connected to Go?",
    view: "paths",
    changes: { from: `${ex}Alan_Kay`, to: `${ex}Go`, length: 4, rank: "rarity" },
  },
  { title: "Concurrency near C", view: "around", changes: { seed: `${ex}C`, radius: 3, terms: "concurrent channels processes" } },
  {
    title: "Languages from Europe",
    view: "facets",
    changes: { q: "a ex:Language and ex:developedAt : ex:country : in ex:Europe" },
  },
];

const wellLinked = `SELECT ?s ?p (COUNT(*) AS ?n) WHERE {
  { SELECT ?s ?p WHERE { ?s ?p ?o FILTER(isIRI(?s) && isIRI(?o) && !STRSTARTS(STR(?p), "http://www.w3.org/")) } LIMIT 50000 }
} GROUP BY ?s ?p ORDER BY DESC(?n) ?s LIMIT 10`;

const wellDivided = `SELECT ?o ?p (COUNT(*) AS ?n) WHERE {
  { SELECT ?o ?p WHERE { VALUES ?p { <http://www.w3.org/2000/01/rdf-schema#subClassOf> } ?s ?p ?o
    FILTER(isIRI(?o) && !STRSTARTS(STR(?o), "http://www.w3.org/")) } LIMIT 50000 }
} GROUP BY ?o ?p ORDER BY DESC(?n) ?o LIMIT 1`;

/** For data that is nothing but an ontology, questions about the class with the most subclasses. */
async function findOntologyExamples(signal?: AbortSignal): Promise<Example[]> {
  const [[seed, subClassOf] = []] = await hints(wellDivided, signal);
  if (!seed || !subClassOf) {
    return [];
  }
  await names.value.learn([seed]);
  return [
    {
      title: `The kinds of ${labelOf(seed)}`,
      view: "map",
      changes: { seed, expr: `^${shorten(subClassOf)}{1,3}`, show: "region" },
    },
    { title: `What surrounds ${labelOf(seed)}?`, view: "around", changes: { seed, radius: 2, ontology: "true" } },
  ];
}

/** Questions that the data can answer. For unknown data, they are about the best linked nodes of a sample of it. */
export async function findExamples(signal?: AbortSignal): Promise<Example[]> {
  if (about.source === "sample") {
    return ofTheSample;
  }
  const rows = await hints(wellLinked, signal);
  const [seed, predicate] = rows[0] ?? [];
  const other = rows.map(([node]) => node).find((node) => node !== seed);
  if (!seed || !predicate) {
    return findOntologyExamples(signal);
  }
  await names.value.learn([seed, predicate, other ?? seed]);
  const paths: Example[] = other
    ? [{ title: `How is ${labelOf(seed)} connected to ${labelOf(other)}?`, view: "paths", changes: { from: seed, to: other } }]
    : [];
  return [
    {
      title: `A map of “${labelOf(predicate)}” from ${labelOf(seed)}`,
      view: "map",
      changes: { seed, expr: `${shorten(predicate)}{1,2}`, results: "false", top: 14 },
    },
    { title: `What surrounds ${labelOf(seed)}?`, view: "around", changes: { seed } },
    ...paths,
    { title: "What is in this data?", view: "facets", changes: {} },
  ];
}
