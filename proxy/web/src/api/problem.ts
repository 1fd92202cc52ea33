interface ProblemDocument {
  title?: string;
  detail?: string;
  parameter?: string;
  position?: number;
}

/** A failure with words for the user, as the proxy's RFC 9457 documents give them. */
export class Problem extends Error {
  readonly title: string;
  readonly parameter?: string;
  readonly position?: number;

  constructor(document: ProblemDocument) {
    super(document.detail ?? "");
    this.title = document.title ?? "The request failed";
    this.parameter = document.parameter;
    this.position = document.position;
  }

  static from(failure: unknown): Problem {
    return failure instanceof Problem ? failure : new Problem({ detail: failure instanceof Error ? failure.message : "" });
  }

  /** The proxy's own failures are documents; an endpoint's are text of any length. */
  static async read(response: Response): Promise<Problem> {
    return response.headers.get("Content-Type")?.includes("problem+json")
      ? new Problem(await response.json())
      : new Problem({ title: `The endpoint answered ${response.status}`, detail: (await response.text()).trim().slice(0, 600) });
  }
}
