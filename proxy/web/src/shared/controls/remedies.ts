import type { Problem } from "../api/problem";
import { nameOfHit, remarksOn } from "../data/search";
import type { Changes, Link } from "../links/link";
import { expand, shorten } from "../terms/prefixes";

/** Another question that may have the answer which this one lacked. */
export interface Remedy {
  label: string;
  changes: Changes;
}

/** The keys of a link that hold a node, and those that hold text with terms in it. */
const nodeKeys = ["seed", "from", "to", "class"];
const textKeys = ["expr", "via", "until", "step", "q"];

const writtenTerm = /<[^<>\s]*>|[\w-]*:[\p{L}\p{N}_-]+/gu;
const suggestion =
  /(?:Not in the data:|has the predicate|has the type) <([^>]*)>.*?Did you mean ((?:<[^>]*>(?: or )?)+)\?/g;

/** The changes that put one term in the place of another, wherever the question has it. */
function replacing(link: Link, wrong: string, right: string): Changes {
  const changes: Changes = {};
  for (const key of nodeKeys) {
    changes[key] = link.all(key).map((id) => (id === wrong ? right : id));
  }
  for (const key of textKeys) {
    changes[key] = link.get(key).replace(writtenTerm, (term) => (expand(term) === wrong ? shorten(right) : term));
  }
  return changes;
}

function corrections(note: string, link: Link): Remedy[] {
  const remedies: Remedy[] = [];
  for (const [, wrong = "", alternatives = ""] of note.matchAll(suggestion)) {
    for (const [, right = ""] of alternatives.matchAll(/<([^>]*)>/g)) {
      remedies.push({ label: `Did you mean ${shorten(right)}?`, changes: replacing(link, wrong, right) });
    }
  }
  return remedies;
}

/** What the note of an empty answer advises, as questions to ask next. */
export function remediesForNote(note: string, link: Link): Remedy[] {
  const remedies = corrections(note, link);
  if (note.includes("ontology=true")) {
    remedies.push({ label: "Follow subclasses", changes: { ontology: "true" } });
  }
  if (note.includes("schema=true")) {
    remedies.push({ label: "Follow every predicate", changes: { schema: "true" } });
  }
  return remedies;
}

/** The note with its IRIs shortened, and without the suggestions that buttons now make. */
export function readable(note: string): string {
  const bare = note.replace(/ Did you mean (<[^>]*>( or )?)+\?/g, "");
  return bare.replace(/<([^<>\s]+:[^<>\s]+)>/g, (_, iri: string) => shorten(iri));
}

/** For a name in backticks that could mean several terms, a question with each of them. */
export function remediesForProblem({ parameter = "", message, candidates }: Problem, link: Link): Remedy[] {
  const text = link.get(parameter);
  const name = text.match(/`[^`]*`/g)?.find((quoted) => message.includes(quoted.slice(1, -1)));
  if (!name) {
    return [];
  }
  return candidates.map((candidate) => ({
    label: [nameOfHit(candidate), shorten(candidate.id), remarksOn(candidate)].filter(Boolean).join(" · "),
    changes: { [parameter]: text.replaceAll(name, () => shorten(candidate.id)) },
  }));
}
