import { useMemo } from "preact/hooks";
import type { CountedGroup, Edge, Graph } from "../api/answers";
import { type Column, DataTable } from "../controls/DataTable";
import { type Namer, namerOf } from "../data/names";
import { keyOf } from "../data/steps";
import { select } from "../links/navigation";
import { counted } from "../terms/numbers";
import { edgeId, predicatesOf } from "./scene";

type End = string | CountedGroup;

/** An edge, the link to a group, or a node that has neither. */
interface Row extends Omit<Partial<Edge>, "source" | "target"> {
  source: End;
  target?: End;
}

interface Props {
  graph: Graph;
  onSelect(id: string): void;
}

function rowsOf({ nodes, edges, groups = [] }: Graph): Row[] {
  const groupRows = groups.map((group): Row => {
    const ends = group.direction === "+" ? { source: group.hub, target: group } : { source: group, target: group.hub };
    return { ...ends, predicate: group.predicate };
  });
  const rows = [...groupRows, ...edges];
  const linked = new Set(rows.flatMap((row) => [row.source, row.target]));
  const lonely = nodes.filter((node) => !linked.has(node.id));
  return [...rows, ...lonely.map((node) => ({ source: node.id, count: node.count }))];
}

function termsOf({ source, predicate, target }: Row): string[] {
  return [source, predicate, target].filter((term) => typeof term === "string");
}

function endColumn(title: string, side: "source" | "target", nameOf: Namer, onSelect: Props["onSelect"]): Column<Row> {
  const textOf = (end: End) => (typeof end === "string" ? nameOf(end) : counted(end.count, "node"));
  const open = (end: End) => (typeof end === "string" ? onSelect(end) : select({ group: keyOf(end) }));
  return {
    title,
    value: ({ [side]: end }) => end && textOf(end),
    show: ({ [side]: end }) =>
      end && (
        <button type="button" class="plain" onClick={() => open(end)}>
          {textOf(end)}
        </button>
      ),
  };
}

const routeColumn: Column<Row> = {
  title: "By way of",
  value: (row) => row.via,
  show: ({ source, target, via }) =>
    via && (
      <button
        type="button"
        class="plain"
        onClick={() => select({ edge: edgeId({ source: `${source}`, target: `${target}` }) })}
      >
        <code>{via}</code>
      </button>
    ),
};

/** The columns that only some answers fill. */
const furtherColumns: Column<Row>[] = [
  { title: "Steps", value: (row) => row.length },
  routeColumn,
  { title: "Count", value: (row) => row.count },
  { title: "Sources", value: (row) => row.sources?.join(", ") },
];

/** What the picture shows, for the keyboard and a screen reader, and at any size. */
export function GraphTable({ graph, onSelect }: Props) {
  const rows = useMemo(() => rowsOf(graph), [graph]);
  const nameOfNode = namerOf(graph.nodes.map((node) => node.id));
  const nameOfPredicate = namerOf(predicatesOf(graph));
  const columns: Column<Row>[] = [
    endColumn("From", "source", nameOfNode, onSelect),
    { title: "Link", value: (row) => row.predicate && nameOfPredicate(row.predicate) },
    endColumn("To", "target", nameOfNode, onSelect),
    ...furtherColumns.filter((column) => rows.some((row) => column.value(row) !== undefined)),
  ];
  return <DataTable label="The picture as a table" columns={columns} rows={rows} termsOf={termsOf} />;
}
