import { labelOf, names } from "../../shared/data/names";
import { mainClassesOf, type Overview } from "../../shared/data/overview";
import type { Changes, View } from "../../shared/links/link";
import { shorten } from "../../shared/terms/prefixes";
import { isIri, isSchema, subClassOf, writeTerm } from "../../shared/terms/term";
import { sampleRows } from "./sampling";

export interface Example {
  title: string;
  view: View;
  changes: Changes;
}

const ex = "https://portolan.example/sample/";

export const examplesOfTheSample: Example[] = [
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
  {
    title: "Concurrency near C",
    view: "around",
    changes: { seed: `${ex}C`, radius: 3, terms: "concurrent channels processes" },
  },
  {
    title: "Languages from Europe",
    view: "facets",
    changes: { q: "a ex:Language and ex:developedAt : ex:country : in ex:Europe" },
  },
];

const predicatesSampled = 5;
const triplesSampled = 1000;

/** A node with this many links is interesting. More would only crowd its picture. */
const enoughLinks = 25;

/** Some triples of one predicate, from each subject to its objects. A class hierarchy is read downwards. */
interface Sample {
  predicate: string;
  isInverse: boolean;
  successors: Map<string, string[]>;
}

/** A node of a sample, with what it is known to lead to. */
interface Start {
  sample: Sample;
  seed: string;
  near: string[];
  /** Two steps away, and not one. */
  far: string[];
}

/** The commonest predicates that are known to lead to nodes, or else the commonest of all. */
function linkingPredicates({ edges, predicates }: Overview): string[] {
  const betweenClasses = new Set(edges.map((edge) => edge.predicate));
  const own = predicates.map(({ id }) => id).filter((id) => !isSchema(id) || id === subClassOf);
  const linkingFirst = own.toSorted((a, b) => Number(betweenClasses.has(b)) - Number(betweenClasses.has(a)));
  return linkingFirst.slice(0, predicatesSampled);
}

async function sampleOf(predicate: string, signal?: AbortSignal): Promise<Sample> {
  const isInverse = predicate === subClassOf;
  const columns = isInverse ? "?o ?s" : "?s ?o";
  const query = `SELECT ${columns} WHERE { ?s ${writeTerm(predicate)} ?o } LIMIT ${triplesSampled}`;
  const rows = await sampleRows(query, signal).catch(() => []);
  const successors = new Map<string, string[]>();
  for (const [from = "", to = ""] of rows.filter((row) => row.every((id) => isIri(id) && !isSchema(id)))) {
    if (from !== to) {
      successors.set(from, [...(successors.get(from) ?? []), to]);
    }
  }
  return { predicate, isInverse, successors };
}

function startsOf(sample: Sample): Start[] {
  return [...sample.successors].map(([seed, near]) => {
    const beyond = new Set(near.flatMap((id) => sample.successors.get(id) ?? []));
    return { sample, seed, near, far: [...beyond].filter((id) => id !== seed && !near.includes(id)) };
  });
}

function worthOf({ near, far }: Start): number {
  return Math.min(near.length, enoughLinks) + 2 * Math.min(far.length, enoughLinks);
}

/** A node that the sample shows to be connected to the seed, by two steps if there is one. */
function endOf({ sample, seed, near, far }: Start): string {
  const sibling = [...sample.successors].find(
    ([other, theirs]) => other !== seed && theirs.some((id) => near.includes(id)),
  );
  return far[0] ?? sibling?.[0] ?? near[0] ?? seed;
}

function examplesAt(start: Start, end: string): Example[] {
  const { seed, sample } = start;
  const ontology = sample.isInverse ? "true" : undefined;
  const step = sample.isInverse ? `^${shorten(sample.predicate)}` : shorten(sample.predicate);
  const mapTitle = sample.isInverse
    ? `The kinds of ${labelOf(seed)}`
    : `Where does “${labelOf(sample.predicate)}” lead from ${labelOf(seed)}?`;
  return [
    { title: `What surrounds ${labelOf(seed)}?`, view: "around", changes: { seed, ontology } },
    { title: mapTitle, view: "map", changes: { seed, expr: `${step}{1,3}`, results: "false", top: 16 } },
    {
      title: `How is ${labelOf(seed)} connected to ${labelOf(end)}?`,
      view: "paths",
      changes: { from: seed, to: end, length: 2, ontology },
    },
  ];
}

function facetExamples(overview: Overview): Example[] {
  const [largest] = mainClassesOf(overview);
  if (!largest) {
    return [];
  }
  return [
    { title: `Browse the class ${labelOf(largest.id)}`, view: "facets", changes: { q: `a ${shorten(largest.id)}` } },
  ];
}

/** Questions about the store's own data. Each is made from triples that were read, and so has an answer. */
export async function findExamples(overview: Overview, signal?: AbortSignal): Promise<Example[]> {
  const classesNamed = names.value.learn(overview.nodes.map((node) => node.id));
  const samples = await Promise.all(linkingPredicates(overview).map((predicate) => sampleOf(predicate, signal)));
  await classesNamed;
  const [best] = samples.flatMap(startsOf).sort((a, b) => worthOf(b) - worthOf(a));
  if (!best) {
    return facetExamples(overview);
  }
  const end = endOf(best);
  await names.value.learn([best.seed, best.sample.predicate, end]);
  return [...examplesAt(best, end), ...facetExamples(overview)];
}
