import { ArrowDown, ArrowUp } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { useNames } from "../data/names";
import { counted } from "../terms/numbers";
import { Pager } from "./Pager";

export type SortValue = string | number | undefined;

export interface Column<Row> {
  title: string;
  /** What it is sorted and filtered by. */
  value(row: Row): SortValue;
  /** How it is shown, if not as its value. */
  show?(row: Row): ComponentChildren;
}

interface Props<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** The terms of a row, whose labels are looked up when its page shows. */
  termsOf?(row: Row): string[];
}

interface Order {
  title: string;
  direction: "ascending" | "descending";
}

const pageSize = 100;
const collator = new Intl.Collator(undefined, { numeric: true });

/** Empty cells come first, then numbers, then texts. */
function compare(a: SortValue, b: SortValue): number {
  if (typeof a === "string" && typeof b === "string") {
    return collator.compare(a, b);
  }
  if (typeof a === "number" && typeof b === "number") {
    return a - b;
  }
  const kinds = ["undefined", "number", "string"];
  return kinds.indexOf(typeof a) - kinds.indexOf(typeof b);
}

function arrange<Row>(rows: Row[], columns: Column<Row>[], filter: string, order: Order | undefined) {
  const wanted = filter.trim().toLowerCase();
  const holdsWanted = (row: Row) =>
    columns.some((column) => `${column.value(row) ?? ""}`.toLowerCase().includes(wanted));
  const sorted = columns.find((column) => column.title === order?.title);
  const sign = order?.direction === "descending" ? -1 : 1;
  return rows
    .map((row, number) => ({ row, number, sortValue: sorted?.value(row) }))
    .filter(({ row }) => wanted === "" || holdsWanted(row))
    .sort((a, b) => sign * compare(a.sortValue, b.sortValue));
}

/** A table that sorts, filters and pages. */
export function DataTable<Row>({ label, columns, rows, termsOf }: Props<Row>) {
  const [order, setOrder] = useState<Order>();
  const [filter, setFilter] = useState("");
  const [offset, setOffset] = useState(0);
  // Labels that arrive later do not move the rows under the reader's eyes.
  const arranged = useMemo(() => arrange(rows, columns, filter, order), [rows, filter, order]);
  const page = arranged.slice(offset, offset + pageSize);
  useEffect(() => setOffset(0), [arranged]);
  useNames(page.flatMap(({ row }) => termsOf?.(row) ?? []));

  function sortBy(title: string): void {
    const isAscending = order?.title === title && order.direction === "ascending";
    setOrder({ title, direction: isAscending ? "descending" : "ascending" });
  }

  return (
    <div class="data">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and so must take the focus */}
      <section class="sheet" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map(({ title }) => (
                <Heading key={title} title={title} order={order} onSort={sortBy} />
              ))}
            </tr>
          </thead>
          <tbody>
            {page.map(({ row, number }) => (
              <tr key={number}>
                {columns.map((column) => (
                  <td key={column.title}>{column.show?.(row) ?? column.value(row)?.toLocaleString()}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      <div class="tools">
        <input
          type="search"
          aria-label="Filter the rows"
          placeholder="Filter the rows"
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        <small role="status">{filter && counted(arranged.length, "match", "matches")}</small>
        <Pager offset={offset} pageSize={pageSize} total={arranged.length} onTurn={setOffset} />
      </div>
    </div>
  );
}

function Heading({ title, order, onSort }: { title: string; order?: Order; onSort(title: string): void }) {
  const direction = order?.title === title ? order.direction : undefined;
  return (
    <th scope="col" aria-sort={direction}>
      <button type="button" class="sorter" onClick={() => onSort(title)}>
        {title}
        {direction === "ascending" && <ArrowUp size={13} />}
        {direction === "descending" && <ArrowDown size={13} />}
      </button>
    </th>
  );
}
