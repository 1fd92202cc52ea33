import type { Verdict } from "../api/answers";
import type { Task } from "../api/useTask";

/** All that there is to say about a request: its progress, its failure, or that its answer is partial or empty. */
export function Status({ task }: { task: Task<object> }) {
  const { loading, progress, problem, cancelled } = task;
  const verdict: Partial<Verdict> = (!loading && task.value) || {};
  return (
    <div class="status" aria-live="polite">
      {loading && (
        <p class="banner working">
          <progress aria-label="Progress" max={progress?.total || 1} {...(progress?.total ? { value: progress.done } : {})} />
          <span>{progress?.nodes ? `${progress.nodes.toLocaleString()} nodes so far` : "Working"}</span>
          <button type="button" onClick={task.cancel}>
            Cancel
          </button>
        </p>
      )}
      {(problem || cancelled) && (
        <p class={`banner ${problem ? "problem" : ""}`}>
          <span>
            <strong>{problem?.title ?? "Cancelled"}.</strong> {problem?.message}
          </span>
          <button type="button" onClick={task.retry}>
            Try again
          </button>
        </p>
      )}
      {verdict.complete === false && (
        <p class="banner partial">
          <span>
            <strong>This answer is partial.</strong> {verdict.reason}
          </span>
        </p>
      )}
      {verdict.note && <p class="banner">{verdict.note}</p>}
    </div>
  );
}
