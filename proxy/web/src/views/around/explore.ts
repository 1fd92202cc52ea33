import type { Answer } from "../../shared/api/answers";
import { type Call, type Control, operation, type Parameters } from "../../shared/api/client";
import { runLabelled } from "../../shared/data/names";
import { fetchNeighbourhood, foldLargeGroups, surveyLinks } from "../../shared/data/neighbourhood";
import type { Link } from "../../shared/links/link";
import { isLiteral, writeTerm } from "../../shared/terms/term";

export const defaults = { radius: 1, limit: 20, beta: 5 };

interface Question {
  call: Call;
  seed: string;
  withLiterals: boolean;
  /** When large groups become one node: before they are fetched, after that, or never. */
  folding: "before" | "after" | "never";
}

function foldingOf(link: Link): Question["folding"] {
  if (link.get("all") || link.get("terms")) {
    return "never";
  }
  const isOneStep = link.number("radius", defaults.radius) === 1;
  return isOneStep && !isLiteral(link.get("seed")) ? "before" : "after";
}

export function questionOf(link: Link, reach: Parameters | undefined): Question | undefined {
  const seed = link.get("seed");
  if (!seed || !reach) {
    return undefined;
  }
  const terms = link.get("terms");
  const scoring = terms
    ? { terms, beta: link.number("beta", defaults.beta), limit: link.number("limit", defaults.limit) }
    : {};
  const extent = { radius: link.number("radius", defaults.radius), literals: link.get("literals") };
  const call = operation("around", { seed: writeTerm(seed), ...extent, ...scoring, ...reach });
  return { call, seed, withLiterals: link.isOn("literals"), folding: foldingOf(link) };
}

export async function explore({ call, seed, withLiterals, folding }: Question, control: Control): Promise<Answer> {
  if (folding === "before") {
    const survey = await surveyLinks(seed, withLiterals, control);
    if (survey.folded.length > 0) {
      return fetchNeighbourhood(survey, control);
    }
  }
  const answer = await runLabelled(call, control);
  return folding === "after" ? foldLargeGroups(answer) : answer;
}
