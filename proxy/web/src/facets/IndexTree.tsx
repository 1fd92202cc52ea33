import { ArrowRight, Ban, ChevronDown, ChevronRight, Crosshair } from "lucide-preact";
import { go, link } from "../links/navigation";
import { isSchema } from "../terms/term";
import { type Facets, hrefOf, type IndexTerm, targetOf, valuePage } from "./facets";

interface Props {
  terms: IndexTerm[];
  view: Facets;
  lit: Set<string>;
  chosen?: string;
  onChoose(term?: string): void;
}

const moves = [
  ["exclude", "Only those without", Ban],
  ["cross", "Go across to", ArrowRight],
  ["pivot", "Start again from", Crosshair],
] as const;

/** Opens a term, or turns to a page of its values. Paging applies to the term that is named last. */
function open(term: string, offset?: number, filter?: string): void {
  const others = link.value.all("expand").filter((other) => other !== term);
  go(link.value.with({ expand: [...others, term], "value-offset": offset, "value-filter": filter }));
}

function close(term: string): void {
  const rest = link.value
    .all("expand")
    .filter((other) => other !== term && !(term.endsWith("?") && other.startsWith(term.slice(0, -1))));
  go(link.value.with({ expand: rest, "value-offset": undefined, "value-filter": undefined }));
}

export function IndexTree(props: Props) {
  const last = (term: IndexTerm) => Number(term.kind === "property" && isSchema(term.id ?? ""));
  return (
    <ul>
      {props.terms
        .toSorted((a, b) => last(a) - last(b))
        .map((term) => (
          <Branch key={term.term} {...props} item={term} />
        ))}
    </ul>
  );
}

function Branch({ item, ...props }: Props & { item: IndexTerm }) {
  const { view, lit, chosen, onChoose } = props;
  const { term, count, next } = item;
  const label = item.label.replace(/( :)? \?$/, "");
  const expanded = link.value.all("expand");
  const isOpen = expanded.includes(term) || (item.kind === "property" && !item.expandable);
  const [offset, filter] =
    expanded.at(-1) === term ? [link.value.number("value-offset", 0), link.value.get("value-filter")] : [0, ""];
  const zoom = targetOf(view, "zoom-in", term);
  return (
    <li>
      <div
        class={`term ${item.kind} ${lit.has(term) ? "lit" : ""} ${item.intent ? "intent" : ""}`}
        aria-current={term === chosen}
      >
        {item.expandable || isOpen ? (
          <button
            type="button"
            class="twisty"
            aria-expanded={isOpen}
            aria-label={`Open ${label}`}
            onClick={() => (isOpen ? close(term) : open(term))}
          >
            {isOpen ? <ChevronDown size={14} /> : <ChevronRight size={14} />}
          </button>
        ) : (
          <span class="twisty" />
        )}
        {zoom ? (
          <a href={hrefOf(zoom)} title={`Only those with ${term}`}>
            {label}
          </a>
        ) : (
          <span>{label}</span>
        )}
        <span class="moves">
          {moves.map(([kind, verb, Icon]) => {
            const target = targetOf(view, kind, term);
            return (
              target && (
                <a key={kind} href={hrefOf(target)} title={`${verb} ${label}`} aria-label={`${verb} ${label}`}>
                  <Icon size={14} />
                </a>
              )
            );
          })}
        </span>
        <button
          type="button"
          class="count"
          title={`Highlight those with ${label}`}
          onClick={() => onChoose(term === chosen ? undefined : term)}
        >
          <i style={{ width: `${(100 * count) / view.count}%` }} />
          {count.toLocaleString()}
        </button>
      </div>
      {isOpen && (next !== undefined || offset > 0 || filter) && (
        <div class="row paging">
          <input
            type="search"
            aria-label={`Filter the values of ${label}`}
            placeholder="Filter values"
            defaultValue={filter}
            onChange={(event) => open(term, 0, event.currentTarget.value)}
          />
          <button
            type="button"
            aria-label="Previous values"
            disabled={offset === 0}
            onClick={() => open(term, offset - valuePage, filter)}
          >
            ‹
          </button>
          <button type="button" aria-label="Next values" disabled={next === undefined} onClick={() => open(term, next, filter)}>
            ›
          </button>
        </div>
      )}
      {item.children.length > 0 && <IndexTree {...props} terms={item.children} />}
    </li>
  );
}
