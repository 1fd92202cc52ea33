import { useMemo } from "preact/hooks";
import type { Edge, Graph } from "../../shared/api/answers";
import { type QueryResult, type Row, type Table, tripleColumns } from "../../shared/api/sparql";
import { isIdle, type Task } from "../../shared/api/useTask";
import { Canvas } from "../../shared/canvas/Canvas";
import { type Column, DataTable, type SortValue } from "../../shared/controls/DataTable";
import { Name } from "../../shared/controls/Name";
import { Status } from "../../shared/controls/Status";
import { labelOf, namerOf, names, useNames } from "../../shared/data/names";
import { isIri, isLiteral, readLiteral } from "../../shared/terms/term";

/** Their labels are needed for sorting and filtering. Those of any further nodes come with their page. */
const mostLabelledAtOnce = 2000;

const numericDatatype =
  /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(decimal|double|float|\w*(int|integer|long|short|byte))$/i;

/** A triple as it is. In any other row, the first value points at the others. */
function edgesOf([source, ...rest]: Row, columns: string[]): Edge[] {
  const links =
    columns === tripleColumns
      ? [rest]
      : rest.map((value, index) => [`urn:portolan:column:${columns[index + 1]}`, value]);
  return links.flatMap(([predicate, target]) => (source && predicate && target ? [{ source, predicate, target }] : []));
}

function graphOf({ columns, rows }: Table): Graph {
  const edges = rows.flatMap((row) => edgesOf(row, columns));
  const ids = new Set([...rows.flatMap(([first]) => first ?? []), ...edges.map((edge) => edge.target)]);
  return { nodes: [...ids].map((id) => ({ id })), edges };
}

export function ResultGraph({ task }: { task: Task<QueryResult> }) {
  const graph = useMemo(() => task.value && graphOf(task.value), [task.value]);
  return (
    <Canvas task={task} graph={graph}>
      There are no results to draw.
    </Canvas>
  );
}

function sortValueOf(id: string | undefined): SortValue {
  if (id === undefined || !isLiteral(id)) {
    return id && labelOf(id);
  }
  const { text, datatype = "" } = readLiteral(id);
  const isNumber = numericDatatype.test(datatype) && Number.isFinite(Number(text));
  return isNumber ? Number(text) : text;
}

function boundCells(row: Row): string[] {
  return row.filter((cell) => cell !== undefined);
}

function Rows({ table: { columns, rows } }: { table: Table }) {
  const nodes = useMemo(() => [...new Set(rows.flatMap(boundCells))].filter(isIri), [rows]);
  const nameOf = useMemo(() => namerOf(nodes), [nodes, names.value, names.value.watch()]);
  useNames(nodes.slice(0, mostLabelledAtOnce));
  const described = columns.map(
    (title, index): Column<Row> => ({
      title,
      value: (row) => sortValueOf(row[index]),
      show: ({ [index]: cell }) => cell && <Name id={cell} nameOf={nameOf} />,
    }),
  );
  return <DataTable label="Results" columns={described} rows={rows} termsOf={boundCells} />;
}

export function ResultTable({ task }: { task: Task<QueryResult> }) {
  const table = task.value;
  return (
    <div class="results">
      <Status task={task} />
      {table && table.rows.length > 0 && <Rows key={table.columns.join()} table={table} />}
      {isIdle(task) && table?.rows.length === 0 && <p class="empty">The query has no results.</p>}
      {isIdle(task) && !table && (
        <p class="empty">Run the query to see its results. Ctrl+Space completes a word, and Ctrl+Enter runs.</p>
      )}
    </div>
  );
}
