import { ChevronLeft, ChevronRight } from "lucide-preact";

interface Props {
  offset: number;
  pageSize: number;
  total: number;
  onTurn(offset: number): void;
}

/** Shows nothing where one page holds everything. */
export function Pager({ offset, pageSize, total, onTurn }: Props) {
  if (total <= pageSize && offset === 0) {
    return null;
  }
  const end = Math.min(offset + pageSize, total);
  const previous = Math.max(offset - pageSize, 0);
  return (
    <div class="pager">
      <button
        type="button"
        class="icon"
        aria-label="Previous page"
        disabled={offset === 0}
        onClick={() => onTurn(previous)}
      >
        <ChevronLeft size={16} />
      </button>
      <span role="status">
        {(offset + 1).toLocaleString()}–{end.toLocaleString()} of {total.toLocaleString()}
      </span>
      <button type="button" class="icon" aria-label="Next page" disabled={end >= total} onClick={() => onTurn(end)}>
        <ChevronRight size={16} />
      </button>
    </div>
  );
}
