import type { Group } from "../../shared/api/answers";
import type { Control } from "../../shared/api/client";
import { useTask } from "../../shared/api/useTask";
import { type CountedItem, CountedList } from "../../shared/controls/CountedList";
import { Status } from "../../shared/controls/Status";
import { labelOf, namerOf, names, scope, useNames } from "../../shared/data/names";
import type { Overview, StoreClass } from "../../shared/data/overview";
import { keyOf } from "../../shared/data/steps";
import { Address } from "../../shared/inspector/Address";
import { SidePanel } from "../../shared/inspector/SidePanel";
import type { Link } from "../../shared/links/link";
import { go, link, select } from "../../shared/links/navigation";
import { counted } from "../../shared/terms/numbers";
import { shorten } from "../../shared/terms/prefixes";
import { rdfType, writeTerm } from "../../shared/terms/term";
import { itemsOf } from "./Contents";
import { sampleRows } from "./sampling";

interface Props {
  chosen: StoreClass;
  overview: Overview;
  onChoose(id: string | undefined): void;
}

const examplesShown = 6;

export function facetsOf(type: string, property?: string): Link {
  const having = property ? ` and ${shorten(property)} : ?` : "";
  return link.value.to("facets", { q: `a ${shorten(type)}${having}` });
}

/** Any few will do, and the endpoint finds those at once. To sort a million would take it seconds. */
async function fetchInstances({ type }: { type: string }, { signal }: Control): Promise<string[]> {
  const rows = await sampleRows(
    `SELECT ?instance WHERE { ?instance a ${writeTerm(type)} } LIMIT ${examplesShown}`,
    signal,
  );
  const instances = rows.flat();
  await names.value.learn(instances);
  return instances;
}

function linksOf({ chosen, overview, onChoose }: Props): CountedItem[] {
  const own = overview.edges.filter((edge) => edge.source === chosen.id || edge.target === chosen.id);
  const nameOf = namerOf(overview.nodes.map((node) => node.id));
  const largestFirst = own.filter((edge) => edge.predicate !== rdfType).toSorted((a, b) => b.count - a.count);
  return largestFirst.map(({ source, predicate, target, count }) => {
    const isOutgoing = source === chosen.id;
    const label = isOutgoing
      ? `${labelOf(predicate)} → ${nameOf(target)}`
      : `${labelOf(predicate)} ← ${nameOf(source)}`;
    return {
      key: `${source} ${predicate} ${target}`,
      label,
      title: predicate,
      count,
      onPick: () => onChoose(isOutgoing ? target : source),
    };
  });
}

/** A class: some of its instances, their properties, and its links to other classes. */
export function ClassPanel(props: Props) {
  const { chosen, overview, onChoose } = props;
  const instances = useTask({ type: chosen.id, scope: scope.value }, fetchInstances);
  const allInstances: Group = { hub: chosen.id, predicate: rdfType, direction: "-" };
  const properties = chosen.properties.filter(({ id }) => id !== rdfType);
  const links = linksOf(props);
  const nameOfClass = namerOf(overview.nodes.map((node) => node.id));
  const nameOfInstance = namerOf(instances.value ?? []);
  useNames(properties.map(({ id }) => id));

  return (
    <SidePanel label="Class" title={nameOfClass(chosen.id)} onClose={() => onChoose(undefined)}>
      <Address id={chosen.id} />
      <div class="row wrapping">
        <a class="button primary" href={facetsOf(chosen.id).href}>
          Browse by facets
        </a>
        <button type="button" onClick={() => select({ group: keyOf(allInstances) })}>
          List {counted(chosen.count, "instance")}
        </button>
      </div>
      <h3>For example</h3>
      <Status task={instances} />
      <ul class="members instances">
        {instances.value?.map((id) => (
          <li key={id}>
            <a href={link.value.to("around", { seed: id }).href}>{nameOfInstance(id)}</a>
          </li>
        ))}
      </ul>
      {properties.length > 0 && <h3>Properties</h3>}
      <CountedList label="Properties" items={itemsOf(properties, (id) => go(facetsOf(chosen.id, id)))} atFirst={8} />
      {links.length > 0 && <h3>Links to classes</h3>}
      <CountedList label="Links to classes" items={links} atFirst={8} />
    </SidePanel>
  );
}
