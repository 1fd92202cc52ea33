import { type Control, sleep } from "../../shared/api/client";
import type { Problem } from "../../shared/api/problem";
import { useTask } from "../../shared/api/useTask";
import type { Mistake } from "../../shared/controls/Editor";

const pauseMilliseconds = 500;

/** The parser is large, and so is loaded only for the editor. */
async function check(query: string, { signal }: Control): Promise<Mistake | undefined> {
  await sleep(pauseMilliseconds);
  signal?.throwIfAborted();
  const { findMistake } = await import("./syntax");
  return findMistake(query);
}

/** The first error in a query: where the proxy said that it is, or else as a parser finds it in a pause of typing. */
export function useMistake(query: string, problem: Problem | undefined): Mistake | undefined {
  const checked = useTask(query, check);
  if (problem?.position !== undefined) {
    return { from: problem.position, to: problem.position + 1, message: problem.message };
  }
  return checked.loading ? undefined : checked.value;
}

export function placeOf({ from }: Mistake, query: string): string {
  const lines = query.slice(0, from).split("\n");
  return `Line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
}
