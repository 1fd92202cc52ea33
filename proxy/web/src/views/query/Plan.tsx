import { type Call, type Control, callOf, pauseInTyping, run } from "../../shared/api/client";
import { sparqlRoute } from "../../shared/api/sparql";
import { useTask } from "../../shared/api/useTask";
import { Status } from "../../shared/controls/Status";

type Evaluator = "endpoint" | "portolan";

interface Explanation {
  evaluated: Evaluator;
  reason?: string;
  engine?: string;
  parts: { by: Evaluator; description: string; sparql?: string }[];
}

const evaluators: Record<Evaluator, string> = { endpoint: "The endpoint", portolan: "Portolan" };

/** The end of a sentence about a result, from its header Portolan-Evaluated. */
export function whoAnswered(evaluated: string | null): string {
  if (!evaluated) {
    return "";
  }
  return evaluated.startsWith("portolan") ? ", answered by Portolan" : ", answered by the endpoint";
}

async function explain(call: Call, { signal }: Control): Promise<Explanation> {
  await pauseInTyping(signal);
  return run<Explanation>(call, { signal });
}

/** Who would answer the query in the editor, why, and in which parts. */
export function Plan({ query, evaluated }: { query: string; evaluated?: string | null }) {
  const task = useTask(query.trim() ? callOf(`${sparqlRoute()}/explain`, { query }) : undefined, explain);
  const plan = task.value;
  const wasTakenOver = plan?.evaluated === "endpoint" && evaluated?.startsWith("portolan");
  const parts = plan?.parts.map((part, index) => ({ ...part, index }));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and so must take the focus
    <section class="sheet plan" aria-label="Plan" tabIndex={0}>
      <Status task={task} />
      {plan && (
        <h2>
          {evaluators[plan.evaluated]} answers this query {plan.engine && <small>Engine: {plan.engine}</small>}
        </h2>
      )}
      {plan?.reason && <p>Why: {plan.reason}.</p>}
      {wasTakenOver && (
        <p class="banner">When it last ran, Portolan took over: {/reason="(.*)"/.exec(evaluated ?? "")?.[1]}</p>
      )}
      <ol>
        {parts?.map(({ by, description, sparql, index }) => (
          <li key={index}>
            <b class={by}>{evaluators[by]}</b> {description}
            {sparql && <pre>{sparql}</pre>}
          </li>
        ))}
      </ol>
    </section>
  );
}
