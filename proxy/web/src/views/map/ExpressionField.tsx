import { useEffect, useState } from "preact/hooks";
import type { Problem } from "../../shared/api/problem";
import { useTask } from "../../shared/api/useTask";
import { CountedList } from "../../shared/controls/CountedList";
import { Editor, mistakeIn } from "../../shared/controls/Editor";
import { classesAfter, completeExpression, stepsAfter } from "../../shared/controls/nextSteps";
import { namerOf, scope } from "../../shared/data/names";
import type { Neighbours } from "../../shared/data/neighbours";
import { captionOf, expressionOf } from "../../shared/data/steps";
import { ask, link } from "../../shared/links/navigation";
import { shorten } from "../../shared/terms/prefixes";

/** A further step that leads to more nodes than this gives a map of landmarks, and not of every end. */
const mostEndsKept = 60;
const landmarks = { results: "false", top: 15 };

const lastBareStep = /(^|\/)\^?(<[^<>]*>|[\w-]*:[\w-]+)$/;

/** The expression in brackets, if something that is added to it would otherwise bind to a part of it. */
function grouped(expr: string): string {
  return expr.includes("|") ? `(${expr})` : expr;
}

async function lookAhead({ seeds, expr }: { seeds: string[]; expr: string }) {
  const [steps, classes] = await Promise.all([stepsAfter(seeds, expr), expr ? classesAfter(seeds, expr) : []]);
  return { steps, classes };
}

/** The expression of a map. It can be typed, or built by clicks: each choice that is offered leads somewhere. */
export function ExpressionField({ problem }: { problem?: Problem }) {
  const seeds = link.value.all("seed");
  const expr = link.value.get("expr");
  const [draft, setDraft] = useState(expr);
  const canLookAhead = seeds.length > 0 && !problem;
  const ahead = useTask(canLookAhead ? { seeds, expr, scope: scope.value } : undefined, lookAhead);
  const { steps = [], classes = [] } = (!ahead.loading && ahead.value) || {};
  useEffect(() => setDraft(expr), [expr]);

  return (
    <div class="field wide leading">
      Follow
      <div class="row">
        <Editor
          label="Path expression"
          hint="Type, or choose below"
          value={expr}
          completions={[completeExpression(seeds)]}
          mistake={mistakeIn("expr", problem)}
          onInput={setDraft}
          onSubmit={(text) => ask({ expr: text })}
        />
        <button type="button" class="primary" onClick={() => ask({ expr: draft })}>
          Draw
        </button>
      </div>
      <Refinements expr={expr} steps={steps} classes={classes} />
      {steps.length > 0 && <NextSteps key={expr} expr={expr} steps={steps} />}
    </div>
  );
}

function NextSteps({ expr, steps }: { expr: string; steps: Neighbours[] }) {
  const nameOf = namerOf(steps.map((step) => step.predicate));
  const heading = expr ? "Then follow" : "Links from here";

  function follow(step: Neighbours): void {
    if (!expr) {
      ask({ expr: expressionOf(step) });
      return;
    }
    const thinning = step.count > mostEndsKept ? landmarks : {};
    ask({ expr: `${grouped(expr)}/${expressionOf(step)}`, ...thinning });
  }

  const items = steps.map((step) => ({
    key: expressionOf(step),
    label: captionOf(step, nameOf),
    title: step.predicate,
    count: step.count,
    onPick: () => follow(step),
  }));
  return (
    <>
      <h3>{heading}</h3>
      <CountedList label={heading} items={items} atFirst={6} />
    </>
  );
}

function Refinements({ expr, steps, classes }: { expr: string; steps: Neighbours[]; classes: string[] }) {
  const lastStep = lastBareStep.exec(expr)?.[0].replace(/^\//, "");
  const canRepeat = steps.some((step) => expressionOf(step) === lastStep);
  const nameOf = namerOf(classes);
  return (
    <>
      {canRepeat && (
        <div class="chips">
          <a href={link.value.asking({ expr: `${expr}{1,3}`, ...landmarks }).href}>Repeat up to 3 times</a>
          <a href={link.value.asking({ expr: `${expr}+`, ...landmarks }).href}>Repeat to the end</a>
        </div>
      )}
      {classes.length > 1 && (
        <select
          aria-label="Keep only the ends of a class"
          value=""
          onChange={(event) =>
            ask({ expr: `${grouped(expr)}[a ${shorten(event.currentTarget.value)}]`, results: undefined })
          }
        >
          <option value="">Keep only the ends that are a…</option>
          {classes.map((id) => (
            <option key={id} value={id}>
              {nameOf(id)}
            </option>
          ))}
        </select>
      )}
    </>
  );
}
