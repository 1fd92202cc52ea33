import { type Call, operation } from "../../shared/api/client";
import type { Link } from "../../shared/links/link";
import { writeTerm } from "../../shared/terms/term";

export function mapCall(link: Link): Call | undefined {
  const seed = link.all("seed").map(writeTerm);
  const expr = link.get("expr");
  if (seed.length === 0 || !expr) {
    return undefined;
  }
  const region = { seed, expr, ontology: link.get("ontology"), schema: link.get("schema") };
  if (link.get("show") === "region") {
    return operation("region", region);
  }
  const landmarks = { results: link.get("results"), top: link.number("top", 0) || undefined, by: link.get("by") };
  return operation("map", { ...region, ...landmarks, describe: true });
}
