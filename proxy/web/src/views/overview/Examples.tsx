import { kindOfFirstSource } from "../../shared/api/about";
import { useTask } from "../../shared/api/useTask";
import { scope } from "../../shared/data/names";
import type { Overview } from "../../shared/data/overview";
import { link } from "../../shared/links/navigation";
import { examplesOfTheSample, findExamples } from "./findExamples";

export function Examples({ overview }: { overview?: Overview }) {
  const isSample = kindOfFirstSource() === "sample";
  const input = overview && !isSample ? [scope.value, overview.asOf] : undefined;
  const found = useTask(input, async (_, { signal }) => (overview ? findExamples(overview, signal) : []));
  const examples = isSample ? examplesOfTheSample : (found.value ?? []);
  if (examples.length === 0) {
    return null;
  }
  return (
    <div>
      <h3>Try one of these</h3>
      <ul class="examples">
        {examples.map(({ title, view, changes }) => (
          <li key={title}>
            <a href={link.value.to(view, changes).href}>
              {title} <small>{view}</small>
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}
