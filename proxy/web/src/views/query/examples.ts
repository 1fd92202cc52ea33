import { kindOfFirstSource } from "../../shared/api/about";
import { labelOf } from "../../shared/data/names";
import { isSubjectMatter, mainClassesOf, type Overview, type StoreClass } from "../../shared/data/overview";
import { shorten } from "../../shared/terms/prefixes";
import { localNameOf } from "../../shared/terms/term";
import { declared } from "./declarations";

export interface QueryExample {
  title: string;
  query: string;
}

const propertiesShown = 3;

const ofTheSample: QueryExample = {
  title: "The best linked functional languages",
  query: `SELECT ?language ?year (pt:degree(?language) AS ?links) WHERE {
  ?language ex:paradigm ex:Functional ; ex:year ?year .
}
ORDER BY DESC(?links) LIMIT 20`,
};

const anyTriples: QueryExample = {
  title: "Some triples",
  query: "SELECT * WHERE {\n  ?subject ?predicate ?object\n}\nLIMIT 20",
};

/** Variables that are named for some terms, and all differ. */
function variablesFor(ids: string[]): string[] {
  const variables: string[] = [];
  for (const id of ids) {
    const name = localNameOf(id).replace(/\W/g, "") || "value";
    const variable = `?${name.charAt(0).toLowerCase()}${name.slice(1)}`;
    variables.push(variables.includes(variable) ? `${variable}${variables.length}` : variable);
  }
  return variables;
}

function instancesOf(type: StoreClass, overview: Overview): QueryExample {
  // A property that most instances have once makes a good column. One with many values would multiply the rows.
  const worthOf = ({ subjects, count }: StoreClass["properties"][number]) => subjects * (subjects / count) ** 2;
  const properties = type.properties
    .filter(({ id }) => isSubjectMatter(id, overview))
    .sort((a, b) => worthOf(b) - worthOf(a));
  const shown = properties.slice(0, propertiesShown).map(({ id }) => id);
  const [instance, ...values] = variablesFor([type.id, ...shown]);
  const optionals = shown.map((id, index) => `  OPTIONAL { ${instance} ${shorten(id)} ${values[index]} }\n`);
  return {
    title: `${labelOf(type.id)}, with some properties`,
    query: `SELECT * WHERE {\n  ${instance} a ${shorten(type.id)} .\n${optionals.join("")}}\nLIMIT 100`,
  };
}

function commonestValuesOf(predicate: string): QueryExample {
  return {
    title: `The commonest values of “${labelOf(predicate)}”`,
    query: `SELECT ?value (COUNT(*) AS ?count) WHERE {
  ?subject ${shorten(predicate)} ?value
}
GROUP BY ?value ORDER BY DESC(?count) LIMIT 20`,
  };
}

function pictureOf(predicate: string): QueryExample {
  return {
    title: `A picture of “${labelOf(predicate)}”`,
    query: `CONSTRUCT WHERE {\n  ?subject ${shorten(predicate)} ?object\n}\nLIMIT 40`,
  };
}

function ofTheStore(overview: Overview): QueryExample[] {
  const largestClasses = mainClassesOf(overview).slice(0, 2);
  const linking = new Set(overview.edges.map((edge) => edge.predicate));
  const candidates = overview.predicates.map(({ id }) => id).filter((id) => isSubjectMatter(id, overview));
  const predicate = candidates.find((id) => linking.has(id)) ?? candidates[0];
  const ofPredicate = predicate ? [commonestValuesOf(predicate), pictureOf(predicate)] : [];
  return [...largestClasses.map((type) => instancesOf(type, overview)), ...ofPredicate];
}

/** Queries in the store's own terms. Its counts show that each has an answer. */
export function queryExamplesOf(overview: Overview | undefined): QueryExample[] {
  const examples = [
    ...(kindOfFirstSource() === "sample" ? [ofTheSample] : []),
    ...(overview ? ofTheStore(overview) : []),
    anyTriples,
  ];
  return examples.map(({ title, query }) => ({ title, query: declared(query) }));
}
