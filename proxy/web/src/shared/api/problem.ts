import type { Hit } from "./answers";

interface ProblemDocument {
  title?: string;
  detail?: string;
  parameter?: string;
  position?: number;
  candidates?: Hit[];
}

const longestDetail = 600;

/** A failure with words for the user, as the proxy's RFC 9457 documents give them. */
export class Problem extends Error {
  readonly title: string;
  readonly parameter?: string;
  readonly position?: number;
  /** What a name that was not resolved could have meant. */
  readonly candidates: Hit[];

  constructor(document: ProblemDocument) {
    super(document.detail ?? "");
    this.title = document.title ?? "The request failed";
    this.parameter = document.parameter;
    this.position = document.position;
    this.candidates = document.candidates ?? [];
  }

  static from(failure: unknown): Problem {
    if (failure instanceof Problem) {
      return failure;
    }
    return new Problem({ detail: failure instanceof Error ? failure.message : "" });
  }

  /** The proxy's own failures are documents; an endpoint's are text of any length. */
  static async read(response: Response): Promise<Problem> {
    if (response.headers.get("Content-Type")?.includes("problem+json")) {
      return new Problem(await response.json());
    }
    const text = await response.text();
    return new Problem({
      title: `The endpoint answered ${response.status}`,
      detail: text.trim().slice(0, longestDetail),
    });
  }
}
