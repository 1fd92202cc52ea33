import { computed, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Answer, Labelled } from "../api/answers";
import { type Call, type Control, language, operation, run } from "../api/client";
import { link } from "../links/navigation";
import { qualifiersOf } from "../terms/namesakes";
import { isIri, isSchema, plainName, rdfType, subClassOf, subPropertyOf, writeTerm } from "../terms/term";

// Written out, since a file may give the prefix rdfs: another meaning.
const typesAndParents = `a|<${subClassOf}>|<${subPropertyOf}>`;

function isClassOfTerms(type: string): boolean {
  return isSchema(type) && /(Class|Property|Restriction)$/.test(type);
}

/** The labels and types of the terms met so far. They are asked for a screenful at a time, and each only once. */
class Names {
  private readonly labels = new Map<string, string>();
  private readonly types = new Map<string, string[]>();
  private readonly lookups = new Map<string, Promise<void>>();
  private readonly ontologyTerms = new Set<string>();
  private readonly tried = new Set<string>();
  private readonly revision = signal(0);

  constructor(readonly scope: string) {}

  /** A number that grows whenever something is learned. A component that asks for it is then drawn again. */
  watch(): number {
    return this.revision.value;
  }

  labelOf(id: string): string {
    this.watch();
    return this.labels.get(id) ?? plainName(id);
  }

  typesOf(id: string): string[] {
    this.watch();
    return this.types.get(id) ?? [];
  }

  /** Whether it is a class or a property. */
  isOntologyTerm(id: string): boolean {
    this.watch();
    return this.ontologyTerms.has(id);
  }

  /** Whether a look-up of it has ended, well or not. */
  hasTried(id: string): boolean {
    this.watch();
    return this.tried.has(id);
  }

  /** Keeps the labels that came with an answer. */
  note(terms: readonly Labelled[]): void {
    for (const { id, label } of terms) {
      if (label) {
        this.labels.set(id, label);
      }
    }
    this.revision.value = this.revision.peek() + 1;
  }

  /** Never fails: a term that cannot be looked up keeps its plain name, and is asked for again the next time. */
  async learn(ids: readonly string[]): Promise<void> {
    const unknown = [...new Set(ids)].filter((id) => isIri(id) && !this.lookups.has(id));
    if (unknown.length > 0) {
      const lookup = this.lookUp(unknown);
      for (const id of unknown) {
        this.lookups.set(id, lookup);
      }
    }
    await Promise.all(new Set(ids.map((id) => this.lookups.get(id))));
  }

  private async lookUp(ids: string[]): Promise<void> {
    const question = {
      seed: ids.map(writeTerm),
      expr: typesAndParents,
      explain: false,
      timeout: 10,
      "same-as": undefined,
    };
    const answer = await run<Answer>(operation("region", question)).catch(() => undefined);
    for (const [id, edges] of Map.groupBy(answer?.edges ?? [], (edge) => edge.source)) {
      const types = edges.filter((edge) => edge.predicate === rdfType).map((edge) => edge.target);
      const hasParent = types.length < edges.length;
      this.types.set(id, types.filter(isIri));
      if (hasParent || types.some(isClassOfTerms)) {
        this.ontologyTerms.add(id);
      }
    }
    for (const id of ids) {
      this.tried.add(id);
      if (!answer?.complete) {
        this.lookups.delete(id);
      }
    }
    this.note(answer?.nodes ?? []);
  }
}

/** Changes with the language, the graphs and the sources, on which everything that is remembered of the data depends. */
export const scope = computed(() =>
  JSON.stringify([language(), ...["graph", "source", "same-as"].map((key) => link.value.all(key))]),
);

export const names = computed(() => new Names(scope.value));

/** Keeps the labels of the nodes and predicates of an answer, so that they show before any look-up. */
export async function runLabelled<T extends Answer>(call: Call, control?: Control): Promise<T> {
  const current = names.value;
  const answer = await run<T>(call, control);
  const predicates = answer.edges.map(({ predicate, label }) => ({ id: predicate, label }));
  current.note([...answer.nodes, ...predicates]);
  return answer;
}

export function labelOf(id: string): string {
  return names.value.labelOf(id);
}

/** Looks up the terms that a component shows. It is drawn again when their labels arrive. */
export function useNames(ids: readonly string[]): void {
  const current = names.value;
  useEffect(() => {
    current.learn(ids);
  }, [current, ids.join(" ")]);
}

export type Namer = (id: string) => string;

/** Names terms that are shown together, so that no two look alike: "Person (foaf)" and "Person (dbo)". */
export function namerOf(ids: readonly string[]): Namer {
  const qualifiers = qualifiersOf(ids.map((id) => ({ id, label: labelOf(id) })));
  return (id) => (qualifiers.has(id) ? `${labelOf(id)} (${qualifiers.get(id)})` : labelOf(id));
}
