import { readTerm, writeLiteral, writeTerm } from "../terms/term";
import type { Verdict } from "./answers";
import { type Call, post } from "./client";
import { Problem } from "./problem";

/** Any result as a table of ids. A graph has the columns subject, predicate and object; ASK has one cell. */
export interface Table extends Verdict {
  columns: string[];
  rows: (string | undefined)[][];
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

/** Without a tokenizer: the first query form that stands outside comments, IRIs and strings. */
export function givesGraph(query: string): boolean {
  const bare = query.replace(/<[^<>\s]*>|"[^"\n]*"|#.*/g, " ");
  return /^(construct|describe)$/i.test(/(?<![\w:?$-])(select|ask|construct|describe)(?![\w:-])/i.exec(bare)?.[1] ?? "");
}

export function acceptOf(query: string): string {
  return givesGraph(query) ? "application/n-triples, text/plain;q=0.9" : "application/sparql-results+json";
}

export async function runQuery(call: Call, signal?: AbortSignal): Promise<Table> {
  const query = new URLSearchParams(call.parameters).get("query") ?? "";
  const response = await post(call, acceptOf(query), signal);
  const text = await response.text();
  const table = response.headers.get("Content-Type")?.includes("json") ? readResults(text) : readTriples(text);
  const complete = response.headers.get("Portolan-Complete") !== "false";
  return { ...table, complete, reason: complete ? undefined : "The endpoint cut the results at its own limit." };
}

function unreadable(): Problem {
  return new Problem({
    title: "The results cannot be read",
    detail: "The endpoint's reply was cut off, or is in another format.",
  });
}

function readResults(text: string): Omit<Table, "complete"> {
  let json: Results;
  try {
    json = JSON.parse(text);
  } catch {
    throw unreadable();
  }
  const columns = json.head.vars ?? [];
  return json.results
    ? { columns, rows: json.results.bindings.map((row) => columns.map((column) => row[column] && idOf(row[column]))) }
    : { columns: ["answer"], rows: [[writeLiteral(String(json.boolean))]] };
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

const triple = /^\s*(<[^>]*>|_:\S+)\s+(<[^>]*>)\s+(.*?)\s*\.\s*$/;

function readTriples(text: string): Omit<Table, "complete"> {
  const lines = text.split("\n").filter((line) => !/^\s*(#|$)/.test(line));
  const rows = lines.map((line) => {
    const terms = triple.exec(line)?.slice(1);
    if (!terms) {
      throw unreadable();
    }
    return terms.map(readTerm);
  });
  return { columns: tripleColumns, rows };
}
