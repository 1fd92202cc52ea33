import type { Verdict } from "../api/answers";
import type { Task } from "../api/useTask";
import { ask, link } from "../links/navigation";
import { type Remedy, readable, remediesForNote, remediesForProblem } from "./remedies";

interface Props {
  task: Task<object>;
  /** What the view itself can offer beside the note of an answer. */
  remedies?: Remedy[];
}

/** All that there is to say about a request: its progress, its failure, or that its answer is partial or empty. */
export function Status({ task, remedies = [] }: Props) {
  const verdict: Partial<Verdict> | undefined = task.loading ? undefined : task.value;
  return (
    <div class="status" aria-live="polite">
      {task.loading && <Working task={task} />}
      {(task.problem || task.cancelled) && <Failure task={task} />}
      {verdict?.complete === false && (
        <p class="banner partial">
          <span>
            <strong>This answer is partial.</strong> {verdict.reason}
          </span>
        </p>
      )}
      {verdict?.note && (
        <p class="banner">
          <span>{readable(verdict.note)}</span>
          <Remedies remedies={[...remediesForNote(verdict.note, link.value), ...remedies]} />
        </p>
      )}
    </div>
  );
}

function Working({ task: { progress, cancel } }: { task: Task<object> }) {
  const share = progress?.total ? { value: progress.done, max: progress.total } : {};
  return (
    <p class="banner working">
      <progress aria-label="Progress" {...share} />
      <span>{progress?.nodes ? `${progress.nodes.toLocaleString()} nodes so far` : "Working"}</span>
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </p>
  );
}

function Failure({ task: { problem, retry } }: { task: Task<object> }) {
  return (
    <p class={problem ? "banner problem" : "banner"}>
      <span>
        <strong>{problem?.title ?? "Cancelled"}.</strong> {problem?.message}
      </span>
      {problem && <Remedies remedies={remediesForProblem(problem, link.value)} />}
      <button type="button" onClick={retry}>
        Try again
      </button>
    </p>
  );
}

function Remedies({ remedies }: { remedies: Remedy[] }) {
  return (
    <>
      {remedies.map(({ label, changes }) => (
        <button key={label} type="button" class="remedy" onClick={() => ask(changes)}>
          {label}
        </button>
      ))}
    </>
  );
}
