import { useMemo, useState } from "preact/hooks";
import type { Graph } from "../api/answers";
import { type Table, tripleColumns } from "../api/sparql";
import type { Task } from "../api/useTask";
import { Canvas } from "../canvas/Canvas";
import { Name } from "../controls/Name";
import { Status } from "../controls/Status";
import { useNames } from "../terms/names";

const pageRows = 100;

/** Triples as they are. For a table, each row's first value points at its others. */
function graphOf({ columns, rows }: Table): Graph {
  const edges = rows.flatMap(([source, ...rest]) => {
    const ends =
      columns === tripleColumns ? [rest] : rest.map((value, index) => [`urn:portolan:column:${columns[index + 1]}`, value]);
    return ends.flatMap(([predicate, target]) => (source && predicate && target ? [{ source, predicate, target }] : []));
  });
  const ids = [...rows.flatMap(([first]) => first ?? []), ...edges.map((edge) => edge.target)];
  return { nodes: [...new Set(ids)].map((id) => ({ id })), edges };
}

export function ResultGraph({ task }: { task: Task<Table> }) {
  return (
    <Canvas task={task} graph={useMemo(() => task.value && graphOf(task.value), [task.value])}>
      There are no results to draw.
    </Canvas>
  );
}

export function ResultTable({ task }: { task: Task<Table> }) {
  const [shown, setShown] = useState(pageRows);
  const { columns = [], rows = [] } = task.value ?? {};
  const page = rows.slice(0, shown).map((cells, number) => ({ cells, number }));
  useNames(page.flatMap(({ cells }) => cells.filter((cell) => cell !== undefined)));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold nothing else that takes the focus
    <section class="sheet results" aria-label="Results" tabIndex={0}>
      <Status task={task} />
      {rows.length > 0 ? (
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column}>{column}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {page.map(({ cells, number }) => (
              <tr key={number}>
                {cells.map((cell, index) => (
                  <td key={columns[index]}>{cell && <Name id={cell} />}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        !task.loading &&
        !task.problem && <p class="empty">{task.value ? "The query has no results." : "Run the query to see its results."}</p>
      )}
      {rows.length > shown && (
        <button type="button" class="plain more" onClick={() => setShown(shown + 5 * pageRows)}>
          {(rows.length - shown).toLocaleString()} more rows
        </button>
      )}
    </section>
  );
}
