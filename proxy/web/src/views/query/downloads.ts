import { download } from "../../shared/api/sharing";
import { type Table, tripleColumns } from "../../shared/api/sparql";
import type { Actions } from "../../shared/controls/Share";
import { isLiteral, readLiteral, writeTerm } from "../../shared/terms/term";

// These are the rows that the page has, so that saving them never runs a query again.

function csvField(id = ""): string {
  const text = isLiteral(id) ? readLiteral(id).text : id;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvOf({ columns, rows }: Table): Blob {
  const lines = [columns, ...rows].map((row) => `${row.map((cell) => csvField(cell)).join(",")}\r\n`);
  return new Blob(lines, { type: "text/csv" });
}

/** Unlike CSV, it keeps datatypes and languages. */
function tsvOf({ columns, rows }: Table): Blob {
  const head = columns.map((column) => `?${column}`);
  const body = rows.map((row) => row.map((cell) => (cell ? writeTerm(cell) : "")));
  const lines = [head, ...body].map((fields) => `${fields.join("\t")}\n`);
  return new Blob(lines, { type: "text/tab-separated-values" });
}

function triplesOf({ rows }: Table): Blob {
  const lines = rows.map((row) => `${row.map((cell = "") => writeTerm(cell)).join(" ")} .\n`);
  return new Blob(lines, { type: "application/n-triples" });
}

export function downloadsOf(table: Table | undefined): Actions {
  if (!table) {
    return {};
  }
  const downloads: Actions = {
    "Download CSV": () => download("results.csv", csvOf(table)),
    "Download TSV": () => download("results.tsv", tsvOf(table)),
  };
  if (table.columns === tripleColumns) {
    downloads["Download RDF"] = () => download("results.nt", triplesOf(table));
  }
  return downloads;
}
