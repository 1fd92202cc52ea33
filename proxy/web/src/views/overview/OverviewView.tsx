import { useEffect, useMemo } from "preact/hooks";
import { Canvas } from "../../shared/canvas/Canvas";
import type { OwnSelection } from "../../shared/canvas/useGestures";
import { NodePicker } from "../../shared/controls/NodePicker";
import { OneSource } from "../../shared/controls/OneSource";
import { type Overview, overviewCall, useOverview } from "../../shared/data/overview";
import { noSelection } from "../../shared/links/link";
import { go, link } from "../../shared/links/navigation";
import { counted } from "../../shared/terms/numbers";
import { CatalogProgress, useCatalogStatus } from "./CatalogProgress";
import { ClassPanel, facetsOf } from "./ClassPanel";
import { browseHolders, Contents } from "./Contents";
import { classGraphOf } from "./classGraph";
import { Examples } from "./Examples";
import "./overview.css";

function summaryOf({ triples, classes, predicates, sampled }: Overview): string {
  const sizes = [
    counted(triples, "triple"),
    counted(classes, "class", "classes"),
    counted(predicates.length, "predicate"),
  ];
  return sampled ? `${sizes.join(", ")} (estimated from a sample)` : sizes.join(", ");
}

function selectClass(id: string | undefined): void {
  go(link.value.with({ ...noSelection, class: id }));
}

function selectionOfClasses(chosen = ""): OwnSelection {
  const hint = "Click a class to see its instances. Double-click to browse it by facets.";
  return { chosen, hint, onSelect: selectClass, onOpen: (id) => go(facetsOf(id)) };
}

const selectionOfPredicates: OwnSelection = {
  chosen: "",
  hint: "Click a predicate to browse the nodes that have it.",
  onSelect: (id) => id && browseHolders(id),
  onOpen: browseHolders,
};

/** The opening page: what the store holds, and where to begin. */
export function OverviewView() {
  const task = useOverview();
  const catalog = useCatalogStatus();
  const overview = task.value;
  const chosen = overview?.nodes.find((node) => node.id === link.value.get("class"));
  const graph = useMemo(() => overview && classGraphOf(overview, chosen?.id), [overview, chosen]);
  const isInspecting = link.value.get("node") !== "" || link.value.get("group") !== "";
  const hasClasses = overview !== undefined && overview.nodes.length > 0;

  // Counting a large store can outlast the request that waits for it, which is then made again when the counts are in.
  const isCounted = catalog?.triples !== undefined;
  useEffect(() => {
    if (isCounted && task.problem) {
      task.retry();
    }
  }, [isCounted]);

  // The panel says how many classes are shown, so the answer's own note on that is left out.
  const quiet = hasClasses ? { ...task, value: { ...overview, note: undefined } } : task;
  return (
    <div class="view start">
      <section class="panel" aria-label="Where to begin">
        <h2 class="leading">Find your way through a graph</h2>
        <NodePicker label="Search the data" quiet onPick={(seed) => go(link.value.to("around", { seed }))} />
        <OneSource />
        <CatalogProgress status={catalog} />
        <Examples overview={overview} />
        {overview && <Contents overview={overview} chosen={chosen?.id} onChoose={selectClass} />}
        <p class="footer">
          For programs: <a href="sparql">the SPARQL endpoint</a> and <a href="reference/">the routes</a>.
        </p>
      </section>
      <Canvas
        task={quiet}
        graph={graph}
        listed={hasClasses ? overview : undefined}
        call={overviewCall()}
        selection={hasClasses ? selectionOfClasses(chosen?.id) : selectionOfPredicates}
        summary={overview ? summaryOf(overview) : ""}
      >
        Search for a node, or paste its IRI.
      </Canvas>
      {overview && chosen && !isInspecting && (
        <ClassPanel key={chosen.id} chosen={chosen} overview={overview} onChoose={selectClass} />
      )}
    </div>
  );
}
