import { keywordsOnly } from "../../shared/api/sparql";
import { prefixes } from "../../shared/terms/prefixes";

const prefixInUse = /(?<![\w:?$.-])([A-Za-z][\w.-]*)?:/g;
const prefixDeclared = /\bPREFIX\s*([\w.-]*):/gi;

/** The query with a PREFIX line for each known prefix that it uses and does not declare. */
export function declared(query: string): string {
  const bare = keywordsOnly(query);
  const prefixesAfter = (pattern: RegExp) => new Set([...bare.matchAll(pattern)].map(([, prefix = ""]) => prefix));
  const alreadyDeclared = prefixesAfter(prefixDeclared);
  const missing = [...prefixesAfter(prefixInUse)].filter(
    (prefix) => prefixes.has(prefix) && !alreadyDeclared.has(prefix),
  );
  return missing.map((prefix) => `PREFIX ${prefix}: <${prefixes.get(prefix)}>\n`).join("") + query;
}
