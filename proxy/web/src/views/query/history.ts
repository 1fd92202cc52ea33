import { signal } from "@preact/signals";

export interface PastQuery {
  query: string;
  /** When it last ran, in milliseconds since 1970. */
  at: number;
}

/** Proxies under several path prefixes may share a host, and each has its own history. */
const storageKey = `portolan-history ${location.pathname}`;
const mostKept = 50;

function isPastQuery(value: Partial<PastQuery> | null): value is PastQuery {
  return typeof value?.query === "string" && typeof value.at === "number";
}

function read(): PastQuery[] {
  try {
    return JSON.parse(localStorage.getItem(storageKey) ?? "[]").filter(isPastQuery);
  } catch {
    return [];
  }
}

/** The queries that were run in this browser, the latest first. */
export const pastQueries = signal(read());

function write(queries: PastQuery[]): void {
  pastQueries.value = queries;
  try {
    localStorage.setItem(storageKey, JSON.stringify(queries));
  } catch {
    // The storage is full or forbidden, and the history then lasts as long as the page.
  }
}

export function remember(query: string): void {
  const others = pastQueries.value.filter((past) => past.query !== query);
  write([{ query, at: Date.now() }, ...others].slice(0, mostKept));
}

export function forgetHistory(): void {
  write([]);
}
