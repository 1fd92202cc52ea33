import { type CountedItem, CountedList } from "../../shared/controls/CountedList";
import { namerOf, useNames } from "../../shared/data/names";
import { type Counted, isSubjectMatter, type Overview } from "../../shared/data/overview";
import { go, link } from "../../shared/links/navigation";
import { shorten } from "../../shared/terms/prefixes";

const mostListed = 200;

interface Props {
  overview: Overview;
  chosen?: string;
  onChoose(id: string): void;
}

/** Terms with their counts, named so that namesakes differ. */
export function itemsOf(terms: Counted[], onPick: (id: string) => void, chosen?: string): CountedItem[] {
  const nameOf = namerOf(terms.map(({ id }) => id));
  return terms.map(({ id, count }) => ({
    key: id,
    label: nameOf(id),
    title: id,
    count,
    isCurrent: id === chosen,
    onPick: () => onPick(id),
  }));
}

export function browseHolders(predicate: string): void {
  go(link.value.to("facets", { q: `${shorten(predicate)} : ?` }));
}

/** The classes and predicates of the store, the commonest first, and the predicates that only describe it last. */
export function Contents({ overview, chosen, onChoose }: Props) {
  const ownFirst = overview.predicates.toSorted(
    (a, b) => Number(isSubjectMatter(b.id, overview)) - Number(isSubjectMatter(a.id, overview)),
  );
  const predicates = ownFirst.slice(0, mostListed);
  const hasClasses = overview.nodes.length > 0;
  const areAllListed = overview.nodes.length === overview.classes;
  useNames(predicates.map(({ id }) => id));
  return (
    <>
      {hasClasses && (
        <div>
          <h3>{areAllListed ? "Classes" : `The ${overview.nodes.length} largest classes`}</h3>
          <CountedList label="Classes" items={itemsOf(overview.nodes, onChoose, chosen)} atFirst={6} />
        </div>
      )}
      {predicates.length > 0 && (
        <div>
          <h3>Predicates</h3>
          <CountedList label="Predicates" items={itemsOf(predicates, browseHolders)} atFirst={hasClasses ? 4 : 12} />
        </div>
      )}
    </>
  );
}
