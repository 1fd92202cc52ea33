import { ArrowRight, Ban, ChevronDown, ChevronRight, Crosshair } from "lucide-preact";
import { go, link } from "../../shared/links/navigation";
import { qualifiersOf } from "../../shared/terms/namesakes";
import { isSchema } from "../../shared/terms/term";
import { type Facets, flatten, hrefOf, type IndexTerm, targetOf, valuePage } from "./facets";

interface Props {
  view: Facets;
  lit: Set<string>;
  chosen?: string;
  onChoose(term?: string): void;
}

/** What tells a term from its namesakes, by its id. */
type Qualified = Props & { qualifiers: Map<string, string> };

const headings = { variable: "Names", class: "Classes", property: "Properties" };

const moves = [
  { kind: "exclude", verb: "Only those without", Icon: Ban },
  { kind: "cross", verb: "Go across to", Icon: ArrowRight },
  { kind: "pivot", verb: "Start again from", Icon: Crosshair },
];

/** Opens a term, or turns to a page of its values. Paging applies to the term that is named last. */
function open(term: string, offset?: number, filter?: string): void {
  const others = link.value.all("expand").filter((other) => other !== term);
  go(link.value.with({ expand: [...others, term], "value-offset": offset, "value-filter": filter }));
}

function close(term: string): void {
  const isBelow = (other: string) => term.endsWith("?") && other.startsWith(term.slice(0, -1));
  const rest = link.value.all("expand").filter((other) => other !== term && !isBelow(other));
  go(link.value.with({ expand: rest, "value-offset": undefined, "value-filter": undefined }));
}

/** What the matches have, with counts. */
export function Index(props: Props) {
  const { index } = props.view;
  const named = flatten(index).flatMap(({ id, label }) => (id ? [{ id, label }] : []));
  const qualifiers = qualifiersOf(named);
  const sections = Object.entries(headings).map(([kind, heading]) => ({
    heading,
    terms: index.filter((term) => term.kind === kind),
  }));
  return (
    <section class="index" aria-label="Index">
      {sections
        .filter(({ terms }) => terms.length > 0)
        .map(({ heading, terms }) => (
          <div key={heading}>
            <h2>{heading}</h2>
            <Tree {...props} qualifiers={qualifiers} terms={terms} />
          </div>
        ))}
    </section>
  );
}

function Tree({ terms, ...props }: Qualified & { terms: IndexTerm[] }) {
  const describesData = (term: IndexTerm) => term.kind === "property" && isSchema(term.id ?? "");
  const ordered = terms.toSorted((a, b) => Number(describesData(a)) - Number(describesData(b)));
  return (
    <ul>
      {ordered.map((term) => (
        <Branch key={term.term} {...props} item={term} />
      ))}
    </ul>
  );
}

function Branch({ item, ...props }: Qualified & { item: IndexTerm }) {
  const { view, lit, chosen, qualifiers, onChoose } = props;
  const { term, count } = item;
  const qualifier = qualifiers.get(item.id ?? "");
  const bareLabel = item.label.replace(/( :)? \?$/, "");
  const label = qualifier ? `${bareLabel} (${qualifier})` : bareLabel;
  const isOpen = link.value.all("expand").includes(term) || (item.kind === "property" && !item.expandable);
  const zoomed = targetOf(view, "zoom-in", term);
  const classes = ["term", item.kind, lit.has(term) && "lit", item.intent && "intent"];
  return (
    <li>
      <div class={classes.filter(Boolean).join(" ")} aria-current={term === chosen}>
        {item.expandable || isOpen ? <Twisty term={term} label={label} isOpen={isOpen} /> : <span class="twisty" />}
        {zoomed ? (
          <a href={hrefOf(zoomed)} title={`Only those with ${term}`}>
            {label}
          </a>
        ) : (
          <span>{label}</span>
        )}
        <Moves view={view} term={term} label={label} />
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
      {isOpen && <ValuePaging item={item} label={label} />}
      {item.children.length > 0 && <Tree {...props} terms={item.children} />}
    </li>
  );
}

function Twisty({ term, label, isOpen }: { term: string; label: string; isOpen: boolean }) {
  const toggle = isOpen ? close : open;
  return (
    <button
      type="button"
      class="twisty"
      aria-expanded={isOpen}
      aria-label={`Open ${label}`}
      onClick={() => toggle(term)}
    >
      {isOpen ? <ChevronDown size={14} /> : <ChevronRight size={14} />}
    </button>
  );
}

function Moves({ view, term, label }: { view: Facets; term: string; label: string }) {
  const possible = moves.flatMap((move) => {
    const query = targetOf(view, move.kind, term);
    return query ? [{ ...move, query }] : [];
  });
  return (
    <span class="moves">
      {possible.map(({ kind, verb, Icon, query }) => (
        <a key={kind} href={hrefOf(query)} title={`${verb} ${label}`} aria-label={`${verb} ${label}`}>
          <Icon size={14} />
        </a>
      ))}
    </span>
  );
}

/** Shows nothing where all the values are in sight. */
function ValuePaging({ item: { term, next }, label }: { item: IndexTerm; label: string }) {
  const isPaged = link.value.all("expand").at(-1) === term;
  const offset = isPaged ? link.value.number("value-offset", 0) : 0;
  const filter = isPaged ? link.value.get("value-filter") : "";
  if (next === undefined && offset === 0 && filter === "") {
    return null;
  }
  return (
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
      <button
        type="button"
        aria-label="Next values"
        disabled={next === undefined}
        onClick={() => open(term, next, filter)}
      >
        ›
      </button>
    </div>
  );
}
