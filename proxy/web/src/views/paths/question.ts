import { type Call, operation, type Parameters } from "../../shared/api/client";
import type { Link } from "../../shared/links/link";
import { writeTerm } from "../../shared/terms/term";

export const defaults = { length: 3, limit: 10 };

/** The `length` of a search that goes as far as it must. */
export const anyLength = 1000;

/** Where paths end: at given nodes, at the nearest that pass a test, or back at their start. */
export function goalOf(link: Link) {
  return link.choice("goal", ["nodes", "until", "cycles"]);
}

export function modeOf(link: Link) {
  return link.choice("mode", ["all", "shortest", "cheapest"]);
}

/** What a step is: any triple, a move through an expression, or a match of a SPARQL pattern. Only a pattern has a weight. */
export function steppingOf(link: Link) {
  return modeOf(link) === "cheapest" ? "step" : link.choice("along", ["any", "via", "step"]);
}

function endsOf(link: Link): Parameters | undefined {
  switch (goalOf(link)) {
    case "nodes":
      return link.get("to") ? { to: link.all("to").map(writeTerm) } : undefined;
    case "until":
      return link.get("until") ? { until: link.get("until") } : undefined;
    case "cycles":
      return { cycles: true };
  }
}

function stepsOf(link: Link): Parameters | undefined {
  const stepping = steppingOf(link);
  if (stepping === "any") {
    return {};
  }
  return link.get(stepping) ? { [stepping]: link.get(stepping) } : undefined;
}

function rankingOf(link: Link): Parameters {
  const mode = modeOf(link);
  if (mode === "cheapest") {
    return { mode };
  }
  return {
    mode: mode === "all" ? undefined : mode,
    "max-length": link.number("length", defaults.length),
    "min-length": link.get("least"),
    terms: link.get("terms"),
    rank: link.get("rank"),
    count: link.get("count"),
  };
}

/** Undefined until the question is whole. */
export function pathsCall(link: Link, reach: Parameters | undefined): Call | undefined {
  const from = link.all("from").map(writeTerm);
  const ends = endsOf(link);
  const steps = stepsOf(link);
  if (from.length === 0 || !ends || !steps || !reach) {
    return undefined;
  }
  const course = { direction: link.get("direction"), turns: link.get("turns"), limit: link.get("limit") };
  return operation("paths", { from, ...ends, ...steps, ...rankingOf(link), ...course, ...reach });
}

/** What the question still lacks. */
export function promptOf(link: Link): string {
  if (!link.get("from") || (goalOf(link) === "nodes" && !link.get("to"))) {
    return goalOf(link) === "nodes"
      ? "Choose two nodes to see how they are connected."
      : "Choose a node to start from.";
  }
  if (!endsOf(link)) {
    return "Choose a class to look for, or write a test.";
  }
  return stepsOf(link) ? "" : "Say what a step is.";
}
