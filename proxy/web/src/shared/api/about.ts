import { prefixes } from "../terms/prefixes";
import { firstSource, readJson } from "./client";

type SourceKind = "sample" | "endpoint" | "files" | "linked-data";

export interface About {
  /** The kind of the default source. */
  source: SourceKind;
  /** All of them, with the default one first. */
  sources: { name: string; kind: SourceKind }[];
}

/** What the proxy says of itself. It is read once, before anything else is shown. */
export const about: About = { source: "endpoint", sources: [] };

export async function readAbout(): Promise<About> {
  const [own, { sources }] = await Promise.all([
    readJson<{ source: SourceKind; prefixes: Record<string, string> }>("explorer/about"),
    readJson<Pick<About, "sources">>("sources").catch(() => ({ sources: [] })),
  ]);
  for (const [prefix, namespace] of Object.entries(own.prefixes)) {
    prefixes.set(prefix, namespace);
  }
  about.source = own.source;
  about.sources = sources;
  return about;
}

/** The kind of the source that answers what cannot span several. */
export function kindOfFirstSource(): SourceKind {
  return about.sources.find(({ name }) => name === firstSource())?.kind ?? about.source;
}
