import { computed, signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Answer } from "../api/answers";
import { type Call, type Control, language, operation, run } from "../api/client";
import { link } from "../links/navigation";
import { isIri, isSchema, plainName, rdfType } from "./term";

// Written out, since a file may give the prefix rdfs: another meaning.
const rdfs = "http://www.w3.org/2000/01/rdf-schema#";
const typesAndParents = `a|<${rdfs}subClassOf>|<${rdfs}subPropertyOf>`;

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

  /** Changes whenever something is learned. Reading it subscribes a component. */
  get version(): number {
    return this.revision.value;
  }

  labelOf(id: string): string {
    this.version;
    return this.labels.get(id) ?? (id === rdfType ? "type" : plainName(id));
  }

  typesOf(id: string): string[] {
    this.version;
    return this.types.get(id) ?? [];
  }

  /** Whether it is a class or a property. */
  isOntologyTerm(id: string): boolean {
    this.version;
    return this.ontologyTerms.has(id);
  }

  /** Whether a look-up of it has ended, well or not. */
  hasTried(id: string): boolean {
    this.version;
    return this.tried.has(id);
  }

  /** Keeps the labels that came with an answer. */
  note(nodes: readonly { id: string; label?: string }[]): void {
    for (const { id, label } of nodes) {
      if (label) {
        this.labels.set(id, label);
      }
    }
    this.revision.value = this.revision.peek() + 1;
  }

  /** Never fails: a term that cannot be looked up keeps its plain name, and is asked for again the next time. */
  async learn(ids: readonly string[]): Promise<void> {
    const unknown = [...new Set(ids)].filter((id) => isIri(id) && !this.lookups.has(id));
    const lookup = unknown.length > 0 ? this.lookUp(unknown) : Promise.resolve();
    for (const id of unknown) {
      this.lookups.set(id, lookup);
    }
    await Promise.all(new Set(ids.map((id) => this.lookups.get(id))));
  }

  private async lookUp(ids: string[]): Promise<void> {
    const seed = ids.map((id) => `<${id}>`);
    const call = operation("region", { seed, expr: typesAndParents, explain: false, timeout: 10 });
    const answer = await run<Answer>(call).catch(() => undefined);
    for (const [id, edges] of Map.groupBy(answer?.edges ?? [], (edge) => edge.source)) {
      const types = edges.filter((edge) => edge.predicate === rdfType).map((edge) => edge.target);
      this.types.set(id, types.filter(isIri));
      if (types.length < edges.length || types.some(isClassOfTerms)) {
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

/** Changes with the language and the graphs, on which everything that is remembered of the data depends. */
export const scope = computed(() => JSON.stringify([language(), link.value.all("graph")]));

export const names = computed(() => new Names(scope.value));

/** Keeps the labels of the nodes and predicates of an answer, so that they show before any look-up. */
export async function runLabelled<T extends Answer>(call: Call, control?: Control): Promise<T> {
  const current = names.value;
  const answer = await run<T>(call, control);
  current.note([...answer.nodes, ...answer.edges.map(({ predicate, label }) => ({ id: predicate, label }))]);
  return answer;
}

export function labelOf(id: string): string {
  return names.value.labelOf(id);
}

/** Looks up the terms that a component shows. It is drawn again when their labels arrive. */
export function useNames(ids: readonly string[]): void {
  const current = names.value;
  useEffect(() => void current.learn(ids), [current, ids.join(" ")]);
}
