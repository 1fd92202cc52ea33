import { type Call, operation } from "../api/client";
import type { Link } from "../links/link";
import { writeTerm } from "../terms/term";

export function mapCall(link: Link): Call | undefined {
  const region = { seed: link.all("seed").map(writeTerm), expr: link.get("expr"), ontology: link.get("ontology") };
  if (region.seed.length === 0 || !region.expr) {
    return undefined;
  }
  return link.get("show") === "region"
    ? operation("region", region)
    : operation("map", {
        ...region,
        describe: true,
        results: link.get("results"),
        top: link.number("top", 0) || undefined,
        by: link.get("by"),
      });
}
