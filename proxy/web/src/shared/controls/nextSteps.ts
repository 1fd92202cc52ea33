import type { CompletionResult, CompletionSource } from "@codemirror/autocomplete";
import type { Parameters } from "../api/client";
import { labelOf, scope } from "../data/names";
import { findNeighbours, type Neighbours } from "../data/neighbours";
import { expressionOf } from "../data/steps";
import { shorten } from "../terms/prefixes";
import { isIri, isSchema, rdfType, writeTerm } from "../terms/term";
import { matching, type Suggestion, wordAt } from "./completion";

const token = /<[^<>\s]*>|`[^`]*`|"[^"]*"|\{[^{}]*\}|[\p{L}\p{N}_:.-]+|\S/gu;
const startsAnew = ["|", "and", "or", "not"];
const mostClasses = 60;

/**
 * The expression that leads from the seeds to the end of an unfinished one.
 * For `p/(q|r/` it is `p/r`, since what comes next is a step from the nodes that p and then r reach.
 */
export function leadOf(unfinished: string): string {
  const openBrackets: { index: number; sequenceBefore: string }[] = [];
  let sequence = "";
  for (const { 0: text, index } of unfinished.matchAll(token)) {
    if (text === "(" || text === "[") {
      openBrackets.push({ index, sequenceBefore: sequence });
      sequence = "";
    } else if (text === ")" || text === "]") {
      const opening = openBrackets.pop() ?? { index: 0, sequenceBefore: "" };
      sequence = opening.sequenceBefore + unfinished.slice(opening.index, index + 1);
    } else if (startsAnew.includes(text)) {
      sequence = "";
    } else {
      sequence += text;
    }
  }
  const enclosing = openBrackets.map((bracket) => bracket.sequenceBefore);
  const finished = [...enclosing, sequence].map((part) => part.replace(/[/^!]+$/, ""));
  return finished.filter((part) => part !== "").join("/");
}

const known = new Map<string, Promise<Neighbours[]>>();

/** Each question is asked once, and not again for every key. One that fails offers nothing. */
function lookAhead(seeds: string[], question: Parameters): Promise<Neighbours[]> {
  const key = JSON.stringify([scope.value, seeds, question]);
  let found = known.get(key);
  if (!found) {
    found = findNeighbours({ seed: seeds.map(writeTerm), explain: false, timeout: 10, ...question }).then(
      (answer) => answer.properties,
      () => {
        known.delete(key);
        return [];
      },
    );
    known.set(key, found);
  }
  return found;
}

/** The steps that lead on from where an expression ends, with those of RDF, RDFS and OWL last. */
export async function stepsAfter(seeds: string[], expr: string): Promise<Neighbours[]> {
  const steps = await lookAhead(seeds, { expr, limit: 0 });
  return steps.toSorted((a, b) => Number(isSchema(a.predicate)) - Number(isSchema(b.predicate)));
}

/** The classes of the nodes where an expression ends. */
export async function classesAfter(seeds: string[], expr: string): Promise<string[]> {
  const [types] = await lookAhead(seeds, { expr, predicate: writeTerm(rdfType), direction: "out", limit: mostClasses });
  return types?.values.filter(isIri) ?? [];
}

function suggestStep(step: Neighbours): Suggestion {
  const name = labelOf(step.predicate);
  return { label: expressionOf(step), name, detail: `${name} · ${step.count.toLocaleString()}` };
}

function suggestClass(id: string): Suggestion {
  return { label: shorten(id), name: labelOf(id), detail: labelOf(id) };
}

/** Completes an expression with the steps that lead somewhere from the seeds, and a test with the classes that are met. */
export function completeExpression(seeds: string[]): CompletionSource {
  return async (context): Promise<CompletionResult | null> => {
    const word = wordAt(context);
    const before = context.state.sliceDoc(0, word.from);
    const isInPattern = /\{[^}]*$/.test(before);
    if (seeds.length === 0 || isInPattern) {
      return null;
    }

    const typeTest = /(?<=[[(\s])a\s+$/.exec(before);
    if (typeTest) {
      const classes = await classesAfter(seeds, leadOf(before.slice(0, typeTest.index)));
      return { from: word.from, options: matching(classes.map(suggestClass), word.text), filter: false };
    }

    const expectsStep = /(^|[/|([^]|\b(and|or|not)\s)\s*$/.test(before);
    if (!expectsStep) {
      return null;
    }
    const isInverse = before.endsWith("^");
    const steps = await stepsAfter(seeds, leadOf(before));
    const fitting = steps.filter((step) => !isInverse || step.direction === "-");
    return {
      from: isInverse ? word.from - 1 : word.from,
      options: matching(fitting.map(suggestStep), word.text),
      filter: false,
    };
  };
}
