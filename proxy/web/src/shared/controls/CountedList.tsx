import { useState } from "preact/hooks";

export interface CountedItem {
  key: string;
  label: string;
  count: number;
  /** The IRI behind the label. */
  title?: string;
  isCurrent?: boolean;
  onPick(): void;
}

interface Props {
  label: string;
  items: CountedItem[];
  /** How many show until the user asks for all. */
  atFirst: number;
}

/** Choices with a count and a bar each. */
export function CountedList({ label, items, atFirst }: Props) {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? items : items.slice(0, atFirst);
  const largest = Math.max(1, ...items.map((item) => item.count));
  return (
    <ul class="counted" aria-label={label}>
      {shown.map((item) => (
        <li key={item.key}>
          <button type="button" title={item.title} aria-current={item.isCurrent} onClick={item.onPick}>
            <i style={{ width: `${(100 * item.count) / largest}%` }} />
            <span>{item.label}</span> <b>{item.count.toLocaleString()}</b>
          </button>
        </li>
      ))}
      {shown.length < items.length && (
        <li>
          <button type="button" class="plain more" onClick={() => setShowsAll(true)}>
            {(items.length - shown.length).toLocaleString()} more
          </button>
        </li>
      )}
    </ul>
  );
}
