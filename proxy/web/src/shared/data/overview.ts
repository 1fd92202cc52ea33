import { kindOfFirstSource } from "../api/about";
import type { Answer, Edge, GraphNode } from "../api/answers";
import { type Call, type Control, callOf, firstSource, run } from "../api/client";
import { type Task, useTask } from "../api/useTask";
import { isSchema, rdfType } from "../terms/term";
import { useNames } from "./names";

export interface Counted {
  id: string;
  count: number;
}

export interface StoreClass extends GraphNode {
  count: number;
  /** The predicates of its instances, the commonest first. */
  properties: (Counted & { subjects: number })[];
}

/** The classes of the store, the largest first, and the predicates between them. */
export interface Overview extends Answer {
  nodes: StoreClass[];
  edges: (Edge & { count: number })[];
  triples: number;
  classes: number;
  predicates: Counted[];
  sampled?: boolean;
  asOf?: string;
}

/**
 * Undefined for Linked Data, which cannot be counted.
 * Without labels the catalogue alone answers, so that the page opens even if the endpoint is busy. They are looked up afterwards.
 */
export function overviewCall(): Call | undefined {
  return kindOfFirstSource() === "linked-data" ? undefined : callOf("overview", { source: firstSource() });
}

let latest: { key: string; overview: Overview; readAt: number } | undefined;
const keptMilliseconds = 60_000;

/** Several views need the overview, so the last one is kept for a minute. */
export async function fetchOverview(call: Call, control?: Control): Promise<Overview> {
  const key = JSON.stringify(call);
  if (latest?.key === key && Date.now() - latest.readAt < keptMilliseconds) {
    return latest.overview;
  }
  const overview = await run<Overview>(call, control);
  if (overview.complete) {
    latest = { key, overview, readAt: Date.now() };
  }
  return overview;
}

export function useOverview(): Task<Overview> {
  const task = useTask(overviewCall(), fetchOverview);
  useNames(task.value?.nodes.map((node) => node.id) ?? []);
  return task;
}

/** Whether it is mostly about classes and properties, and not about their instances. */
function isOntology({ nodes: [largest] }: Overview): boolean {
  return largest !== undefined && isSchema(largest.id) && /(Class|Property|Restriction|Axiom)$/.test(largest.id);
}

/** Whether a class or predicate is part of what the store is about. Those of RDF, RDFS and OWL are so only in an ontology. */
export function isSubjectMatter(id: string, overview: Overview): boolean {
  return !isSchema(id) || (isOntology(overview) && id !== rdfType);
}

export function mainClassesOf(overview: Overview): StoreClass[] {
  return overview.nodes.filter(({ id }) => isSubjectMatter(id, overview));
}
