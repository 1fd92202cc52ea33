import type { CompletionSource } from "@codemirror/autocomplete";
import { useEffect, useState } from "preact/hooks";
import type { Step } from "../../shared/api/answers";
import type { Problem } from "../../shared/api/problem";
import { useTask } from "../../shared/api/useTask";
import { Editor, mistakeIn } from "../../shared/controls/Editor";
import { completeExpression, stepsAfter } from "../../shared/controls/nextSteps";
import { useSparqlCompletions } from "../../shared/controls/sparqlCompletion";
import { labelOf, namerOf, scope } from "../../shared/data/names";
import { useOverview } from "../../shared/data/overview";
import { captionOf, expressionOf } from "../../shared/data/steps";
import { ask, link } from "../../shared/links/navigation";
import { shorten } from "../../shared/terms/prefixes";
import { isSchema } from "../../shared/terms/term";

const mostStarters = 4;

interface Props {
  name: string;
  label: string;
  hint: string;
  completions: CompletionSource[];
  /** Texts to begin with, made from the data, by what to call them. */
  starters: [caption: string, text: string][];
  problem?: Problem;
}

function TextField({ name, label, hint, completions, starters, problem }: Props) {
  const value = link.value.get(name);
  const [draft, setDraft] = useState(value);
  useEffect(() => setDraft(value), [value]);
  return (
    <div class="field wide">
      {label}
      <div class="row">
        <Editor
          label={label}
          hint={hint}
          value={value}
          completions={completions}
          mistake={mistakeIn(name, problem)}
          onInput={setDraft}
          onSubmit={(text) => ask({ [name]: text })}
        />
        {draft !== value && (
          <button type="button" class="primary" onClick={() => ask({ [name]: draft })}>
            Find
          </button>
        )}
      </div>
      <div class="chips">
        {starters.map(([caption, text]) => (
          <a key={text} href={link.value.asking({ [name]: text }).href}>
            {caption}
          </a>
        ))}
      </div>
    </div>
  );
}

/** The commonest steps from the start of the paths. */
function useFirstSteps(): Step[] {
  const seeds = link.value.all("from");
  const task = useTask(seeds.length > 0 ? { seeds, scope: scope.value } : undefined, () => stepsAfter(seeds, ""));
  return (task.value ?? []).filter((step) => !isSchema(step.predicate)).slice(0, mostStarters);
}

export function UntilField({ problem }: { problem?: Problem }) {
  const classes = (useOverview().value?.nodes ?? []).map((node) => node.id).filter((id) => !isSchema(id));
  const nameOf = namerOf(classes);
  return (
    <TextField
      name="until"
      label="Until a node is"
      hint='a ex:Class, or contains "text"'
      completions={useSparqlCompletions()}
      starters={classes.slice(0, 2 * mostStarters).map((id) => [nameOf(id), `a ${shorten(id)}`])}
      problem={problem}
    />
  );
}

export function ViaField({ problem }: { problem?: Problem }) {
  return (
    <TextField
      name="via"
      label="Expression that a path must match"
      hint="ex:knows+/ex:worksAt"
      completions={[completeExpression(link.value.all("from"))]}
      starters={useFirstSteps().map((step) => [captionOf(step), `${expressionOf(step)}+`])}
      problem={problem}
    />
  );
}

function tripleOf({ predicate, direction }: Step, from: string, to: string): string {
  return direction === "+" ? `${from} ${shorten(predicate)} ${to}` : `${to} ${shorten(predicate)} ${from}`;
}

/** Two nodes that lead to the same third one, as authors do to a paper. */
function sharing(step: Step): Props["starters"][number] {
  const pattern = `{ ${tripleOf(step, "?from", "?shared")} . ${tripleOf(step, "?to", "?shared")} }`;
  return [`share ${captionOf(step)}`, pattern];
}

function weighted(step: Step): Props["starters"][number] {
  return [`${labelOf(step.predicate)}, at a cost of 1`, `{ ${tripleOf(step, "?from", "?to")} BIND(1 AS ?weight) }`];
}

export function StepField({ problem, isWeighted }: { problem?: Problem; isWeighted: boolean }) {
  return (
    <TextField
      name="step"
      label={isWeighted ? "Pattern from ?from to ?to, with a ?weight" : "Pattern from ?from to ?to"}
      hint={isWeighted ? "{ ?road ex:start ?from ; ex:end ?to ; ex:km ?weight }" : "{ ?paper ex:author ?from, ?to }"}
      completions={useSparqlCompletions()}
      starters={useFirstSteps().map(isWeighted ? weighted : sharing)}
      problem={problem}
    />
  );
}
