import type { Completion, CompletionContext, CompletionSource } from "@codemirror/autocomplete";
import { pauseInTyping } from "../api/client";
import { keywordsOnly } from "../api/sparql";
import { useTask } from "../api/useTask";
import { labelOf, names, scope } from "../data/names";
import { type Counted, type Overview, useOverview } from "../data/overview";
import { nameOfHit, remarksOn, search } from "../data/search";
import { prefixes, shorten } from "../terms/prefixes";
import { isIri } from "../terms/term";
import { matching, type Suggestion, signalOf, wordAt } from "./completion";

const keywords =
  `SELECT CONSTRUCT DESCRIBE ASK WHERE PREFIX DISTINCT OPTIONAL FILTER UNION MINUS VALUES BIND AS SERVICE GRAPH FROM
  GROUP ORDER BY DESC HAVING LIMIT OFFSET NOT EXISTS COUNT SUM AVG MIN MAX SAMPLE GROUP_CONCAT STR LANG DATATYPE BOUND COALESCE IF
  CONTAINS STRSTARTS REGEX REPLACE LCASE UCASE CONCAT isIRI isBlank isLiteral ABS ROUND YEAR
  pt:args pt:seed pt:expr pt:map pt:region pt:paths pt:reaches pt:reachable pt:distance pt:degree pt:label pt:interest`.split(
    /\s+/,
  );

const mostLabelledPredicates = 400;
const shortestSearchedName = 3;

/** What the grammar expects where the cursor is. */
type Place = "prefix" | "predicate" | "class" | "node" | "keyword";

function placeOf(textBefore: string): Place {
  if (/\bPREFIX\s+$/i.test(textBefore)) {
    return "prefix";
  }
  if (/(^|\s)(a|rdf:type)\s+$/.test(textBefore)) {
    return "class";
  }
  // Each IRI and string becomes one word, so that the dots and brackets inside it do not count.
  const bare = keywordsOnly(textBefore.replace(/<[^<>\s]*>|"[^"\n]*"/g, "term"));
  const isInPattern = bare.split("{").length > bare.split("}").length;
  if (!isInPattern) {
    return "keyword";
  }
  const [, opener = "{", written = ""] = /([{}[;,)]|\.\s)((?:[^{}[;,).]|\.\S)*)$/.exec(bare) ?? [];
  const isInPath = /[/|^]\s*$/.test(written);
  const terms = written.split(/\s+/).filter(Boolean).length;
  const termsBeforePredicate = opener === ";" || opener === "[" ? 0 : 1;
  const isPredicate =
    opener !== "," && !/\b(FILTER|BIND|VALUES|SELECT|GRAPH|SERVICE)\b/i.test(written) && terms === termsBeforePredicate;
  return isInPath || isPredicate ? "predicate" : "node";
}

function suggestCounted({ id, count }: Counted): Suggestion {
  return { label: shorten(id), name: labelOf(id), detail: `${labelOf(id)} · ${count.toLocaleString()}` };
}

/** The predicates of the classes that the text names come first. */
function predicatesFor(text: string, overview: Overview | undefined): Suggestion[] {
  const words = new Set(text.split(/[\s;,{}]+/));
  const named = overview?.nodes.filter((node) => words.has(shorten(node.id))) ?? [];
  const all = [...named.flatMap((node) => node.properties), ...(overview?.predicates ?? [])];
  const firstOfEach = [...Map.groupBy(all, ({ id }) => id).values()].flatMap((same) => same.slice(0, 1));
  return firstOfEach.map(suggestCounted);
}

function suggestionsAt(place: Place, text: string, overview: Overview | undefined): Suggestion[] {
  const known = [...prefixes];
  switch (place) {
    case "prefix":
      return known.map(([prefix, namespace]) => ({
        label: `${prefix}:`,
        detail: namespace,
        apply: `${prefix}: <${namespace}>`,
      }));
    case "class":
      return overview?.nodes.map(suggestCounted) ?? [];
    case "predicate":
      return [{ label: "a", detail: "is of the class" }, ...predicatesFor(text, overview)];
    case "node":
      return [
        ...keywords.map((label) => ({ label })),
        ...known.map(([prefix, detail]) => ({ label: `${prefix}:`, detail })),
      ];
    case "keyword":
      return keywords.map((label) => ({ label }));
  }
}

function variablesOf(text: string, typed: string): Suggestion[] {
  const variables = new Set(text.match(/[?$][\p{L}\p{N}_]+/gu));
  variables.delete(typed);
  return [...variables].map((label) => ({ label }));
}

function completeVocabulary(context: CompletionContext, overview: Overview | undefined) {
  const word = wordAt(context);
  const text = context.state.doc.toString();
  const place = placeOf(text.slice(0, word.from));
  const offersUnasked = (place === "class" || place === "prefix") && text[word.from - 1] === " ";
  if (word.text === "" && !context.explicit && !offersUnasked) {
    return null;
  }
  const isVariable = /^[?$]/.test(word.text);
  const suggestions = isVariable ? variablesOf(text, word.text) : suggestionsAt(place, text, overview);
  const options = matching(suggestions, word.text);
  // A word that is whole needs no list, which would take the next Enter for itself.
  const isWhole = options[0]?.label === word.text && place !== "prefix";
  return isWhole && !context.explicit ? null : { from: word.from, options, filter: false };
}

/** Finds nodes by the name that is typed in the place of one: bare, after a prefix, or after a backtick if it has spaces. */
async function completeName(context: CompletionContext) {
  const word = wordAt(context);
  const name = word.text.replace(/^`|^[\w-]*:/, "").replaceAll("_", " ");
  const isKeyword = keywords.some((keyword) => keyword.startsWith(word.text.toUpperCase()) || keyword === word.text);
  const isName = name.length >= shortestSearchedName && !/^[?$<\d]/.test(word.text) && !isKeyword;
  if (!isName || placeOf(context.state.sliceDoc(0, word.from)) !== "node") {
    return null;
  }
  try {
    const signal = signalOf(context);
    await pauseInTyping(signal);
    const hits = (await search(name, signal)).nodes.filter((hit) => isIri(hit.id) && shorten(hit.id) !== word.text);
    const options = hits.map((hit): Completion => {
      const detail = [nameOfHit(hit), remarksOn(hit)].filter(Boolean).join(" · ");
      return { label: shorten(hit.id), detail };
    });
    return { from: word.from, options, filter: false };
  } catch {
    return null;
  }
}

/** Completes prefixes, keywords and variables, the store's classes and predicates, and nodes by name. */
export function useSparqlCompletions(): CompletionSource[] {
  const overview = useOverview().value;
  const predicates = overview?.predicates.slice(0, mostLabelledPredicates).map(({ id }) => id);
  useTask(predicates && { predicates, scope: scope.value }, (wanted) => names.value.learn(wanted.predicates));
  return [(context) => completeVocabulary(context, overview), completeName];
}
