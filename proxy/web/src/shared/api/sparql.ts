import { readTerm, writeLiteral, writeTerm } from "../terms/term";
import type { Verdict } from "./answers";
import { type Call, firstSource, post } from "./client";
import { Problem } from "./problem";

export type Row = (string | undefined)[];

/** Any result as a table of ids. A graph has the columns subject, predicate and object; ASK has one cell. */
export interface Table {
  columns: string[];
  rows: Row[];
}

export interface QueryResult extends Table, Verdict {
  /** The header Portolan-Evaluated, which says who answered. */
  evaluated: string | null;
  milliseconds: number;
}

interface PlainBinding {
  type: "uri" | "bnode" | "literal" | "typed-literal";
  value: string;
  datatype?: string;
  "xml:lang"?: string;
  "its:dir"?: string;
}

interface TripleBinding {
  type: "triple";
  value: Record<"subject" | "predicate" | "object", Binding>;
}

type Binding = PlainBinding | TripleBinding;

interface Results {
  head: { vars?: string[] };
  boolean?: boolean;
  results?: { bindings: Record<string, Binding>[] };
}

export const tripleColumns = ["subject", "predicate", "object"];

const iriStringOrComment = /<[^<>\s]*>|"[^"\n]*"|#.*/g;
const queryForm = /(?<![\w:?$-])(select|ask|construct|describe)(?![\w:-])/i;
const tripleLine = /^\s*(<[^>]*>|_:\S+)\s+(<[^>]*>)\s+(.*?)\s*\.\s*$/;
const blankOrCommentLine = /^\s*(#|$)/;

/** The SPARQL endpoint of the chosen source. */
export function sparqlRoute(): string {
  const source = firstSource();
  return source ? `sources/${encodeURIComponent(source)}/sparql` : "sparql";
}

/** The text with spaces in the place of its IRIs, strings and comments, so that keywords can be looked for. */
export function keywordsOnly(query: string): string {
  return query.replace(iriStringOrComment, (found) => " ".repeat(found.length));
}

export function givesGraph(query: string): boolean {
  const form = queryForm.exec(keywordsOnly(query))?.[0].toLowerCase();
  return form === "construct" || form === "describe";
}

export async function runQuery(call: Call, signal?: AbortSignal): Promise<QueryResult> {
  const query = new URLSearchParams(call.parameters).get("query") ?? "";
  const accept = givesGraph(query) ? "application/n-triples, text/plain;q=0.9" : "application/sparql-results+json";
  const started = performance.now();
  const response = await post(call, accept, signal);
  const text = await response.text();
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const complete = response.headers.get("Portolan-Complete") !== "false";
  return {
    ...(isJson ? readResults(text) : readTriples(text)),
    complete,
    reason: complete ? undefined : "The endpoint cut the results at its own limit.",
    evaluated: response.headers.get("Portolan-Evaluated"),
    milliseconds: Math.round(performance.now() - started),
  };
}

function unreadable(): Problem {
  return new Problem({
    title: "The results cannot be read",
    detail: "The endpoint's reply was cut off, or is in another format.",
  });
}

function readResults(text: string): Table {
  let json: Results;
  try {
    json = JSON.parse(text);
  } catch {
    throw unreadable();
  }
  if (!json.results) {
    return { columns: ["answer"], rows: [[writeLiteral(String(json.boolean))]] };
  }
  const columns = json.head.vars ?? [];
  const rows = json.results.bindings.map((bindings) =>
    columns.map((column) => bindings[column] && idOf(bindings[column])),
  );
  return { columns, rows };
}

function idOf(binding: Binding): string {
  switch (binding.type) {
    case "uri":
      return binding.value;
    case "bnode":
      return `_:${binding.value}`;
    case "triple": {
      const { subject, predicate, object } = binding.value;
      return `<<( ${[subject, predicate, object].map(idOf).map(writeTerm).join(" ")} )>>`;
    }
    default: {
      const tag = [binding["xml:lang"], binding["its:dir"]].filter(Boolean).join("--");
      return writeLiteral(String(binding.value), tag, binding.datatype);
    }
  }
}

function readTriples(text: string): Table {
  const lines = text.split("\n").filter((line) => !blankOrCommentLine.test(line));
  return { columns: tripleColumns, rows: lines.map(readTriple) };
}

function readTriple(line: string): Row {
  const terms = tripleLine.exec(line)?.slice(1);
  if (!terms) {
    throw unreadable();
  }
  return terms.map(readTerm);
}
