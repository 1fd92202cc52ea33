import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Graph } from "../api/answers";
import type { Call } from "../api/client";
import { isIdle, type Task } from "../api/useTask";
import type { Remedy } from "../controls/remedies";
import { actionsOf, Share } from "../controls/Share";
import { Status } from "../controls/Status";
import { isDark } from "../controls/theme";
import { names, useNames } from "../data/names";
import { link } from "../links/navigation";
import { counted } from "../terms/numbers";
import { Appearance, type Colourings, chosenSpacing, PictureOrTable, Zoom } from "./CanvasTools";
import { light, zoomBy } from "./drawing";
import { useEdited } from "./edits";
import { exportsOf } from "./exporting";
import type { Flow } from "./forceLayout";
import { GraphTable } from "./GraphTable";
import { LabelLayer } from "./LabelLayer";
import { Legend } from "./Legend";
import { NodeMenu } from "./NodeMenu";
import { edgeId, predicatesOf, type Scene, sceneOf } from "./scene";
import { Tip } from "./Tip";
import { useCytoscape } from "./useCytoscape";
import { chosenOf, type OwnSelection, selectNode, useGestures } from "./useGestures";

interface Props {
  task: Task<object>;
  graph?: Graph;
  /** What the table lists, if that is more than the picture shows. */
  listed?: Graph;
  call?: Call;
  /** The ids of the nodes and edges to light up. */
  lit?: string[];
  flow?: Flow;
  remedies?: Remedy[];
  selection?: OwnSelection;
  /** What to say of its size, if not how many nodes and edges it has. */
  summary?: string;
  /** What to say while there is nothing to draw. */
  children?: ComponentChildren;
}

const mostNodes = 6000;
const mostEdges = 30_000;
const nothing: Graph = { nodes: [], edges: [] };
const usualHint = "Double-click to expand, with Shift to centre. Right-click for more.";

function canBeDrawn({ nodes, edges }: Graph): boolean {
  return nodes.length <= mostNodes && edges.length <= mostEdges;
}

function colouringsOf({ nodes }: Graph): Colourings {
  if (nodes.some((node) => node.count !== undefined)) {
    return ["class"];
  }
  return nodes.some((node) => node.score) ? ["score", "type", "namespace"] : ["type", "namespace"];
}

function summaryOf({ nodes, edges, groups = [] }: Graph): string {
  if (nodes.length === 0) {
    return "";
  }
  const parts = [counted(nodes.length, "node"), counted(new Set(edges.map(edgeId)).size, "edge")];
  if (groups.length > 0) {
    parts.push(counted(groups.length, "large group"));
  }
  return parts.join(", ");
}

/** The scene is made anew as labels and types arrive. */
function useScene(graph: Graph): Scene {
  const ids = graph.nodes.map((node) => node.id);
  const colouring = link.value.choice("colour", colouringsOf(graph));
  useNames([...ids, ...predicatesOf(graph)]);
  useNames([...new Set(ids.flatMap((id) => names.value.typesOf(id)))]);
  return useMemo(() => sceneOf(graph, colouring), [graph, colouring, names.value, names.value.watch()]);
}

/** A graph as a picture or as a table, with the user's own changes to it. */
export function Canvas({
  task,
  graph = nothing,
  listed,
  call,
  lit,
  flow,
  remedies,
  selection,
  summary,
  children,
}: Props) {
  const { edited, adding } = useEdited(graph);
  const isTooLarge = !canBeDrawn(edited);
  const drawn = isTooLarge ? nothing : edited;
  const scene = useScene(drawn);
  const surface = useRef<HTMLDivElement>(null);
  const { handlers, onKeyDown, menu, tip, closeMenu } = useGestures(scene, selection);
  const { cy, layout, isSettled, fit } = useCytoscape(surface, scene, { flow, spacing: chosenSpacing(), handlers });
  const chosen = chosenOf(selection);
  const isTable = link.value.isOn("table") && edited.nodes.length > 0;
  const emptyText = isTooLarge ? "That is too much to draw. The table lists it all." : children;

  useEffect(() => {
    if (cy && isSettled) {
      light(cy, chosen, lit);
    }
  }, [cy, scene, layout, chosen, lit, isDark.value]);

  return (
    <section class="canvas" aria-label="Graph" aria-busy={task.loading || adding.loading || !isSettled}>
      <div class="tools">
        <span class="size">{summary ?? summaryOf(edited)}</span>
        {!isTable && <Appearance colourings={colouringsOf(drawn)} />}
        {!isTable && cy && <Zoom onZoom={(factor) => zoomBy(cy, factor)} onFit={fit} />}
        <PictureOrTable />
        <Share actions={{ ...exportsOf(cy, scene, drawn), ...actionsOf(call) }} />
      </div>
      <Status task={isIdle(adding) ? task : adding} remedies={remedies} />
      <div class="stage">
        <div class="picture" inert={isTable}>
          <div class="frame">
            <div
              ref={surface}
              class="surface"
              role="application"
              // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys work here
              tabIndex={0}
              aria-label="Graph. Arrow keys select a node, Enter opens it, plus and minus zoom. The Table button lists it all."
              onKeyDown={(event) => cy && onKeyDown(event, cy)}
              onContextMenu={(event) => event.preventDefault()}
            />
            {cy && isSettled && <LabelLayer cy={cy} scene={scene} />}
            {drawn.nodes.length === 0 && isIdle(task) && <p class="empty">{emptyText}</p>}
            {tip && !menu && <Tip scene={scene} spot={tip} />}
            {menu && <NodeMenu spot={menu} onClose={closeMenu} />}
          </div>
          <Legend scene={scene} hint={selection?.hint ?? usualHint} />
        </div>
        {isTable && <GraphTable graph={listed ?? edited} onSelect={(id) => selectNode(id, selection)} />}
      </div>
    </section>
  );
}
