import type { EventObject } from "cytoscape";
import { Maximize } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Graph } from "../api/answers";
import type { Call } from "../api/client";
import { describe, linkCount } from "../api/nested";
import type { Task } from "../api/useTask";
import { isDark } from "../app/theme";
import { actionsOf, Share } from "../controls/Share";
import { Status } from "../controls/Status";
import { amend, go, link, select } from "../links/navigation";
import { labelOf, names, useNames } from "../terms/names";
import { kindOf } from "../terms/term";
import { fit, light } from "./drawing";
import { open, pageSize, useEdited } from "./edits";
import { exportsOf } from "./exporting";
import { NodeMenu, type Spot } from "./NodeMenu";
import { sceneOf } from "./scene";
import { useCytoscape } from "./useCytoscape";

interface Props {
  task: Task<object>;
  graph?: Graph;
  call?: Call;
  /** The ids of the nodes and edges to light up. */
  lit?: string[];
  progress?: Map<string, number>;
  /** What to say while there is nothing to draw. */
  children?: ComponentChildren;
}

const mostNodes = 6000;
const nothing: Graph = { nodes: [], edges: [] };

function counted(count: number, noun: string): string {
  return `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;
}

export function Canvas({ task, graph = nothing, call, lit, progress, children }: Props) {
  const isTooLarge = graph.nodes.length > mostNodes || graph.edges.length > 5 * mostNodes;
  const [drawn, opening] = useEdited(isTooLarge ? nothing : graph);
  const [menu, setMenu] = useState<Spot>();
  const [tip, setTip] = useState<Spot & { text: string }>();
  const isScored = drawn.nodes.some((node) => node.score);
  const colouring = link.value.choice("colour", isScored ? ["score", "type", "namespace"] : ["type", "namespace"]);
  const spacing = link.value.number("spacing", 1);
  const chosen = link.value.get("node") || link.value.get("edge");

  const ids = drawn.nodes.map((node) => node.id);
  useNames([...ids, ...new Set(drawn.edges.map((edge) => edge.predicate))]);
  useNames([...new Set(ids.flatMap((id) => names.value.typesOf(id)))]);
  const scene = useMemo(() => sceneOf(drawn, colouring), [drawn, colouring, names.value, names.value.version]);

  const spotOf = ({ target, renderedPosition }: EventObject): Spot => ({ id: target.data("term"), ...renderedPosition });
  const isNode = (event: EventObject) => event.target !== event.cy && event.target.isNode();
  const { host, core, isSettled } = useCytoscape(scene, progress, spacing, {
    onetap: (event) =>
      amend({
        node: undefined,
        edge: undefined,
        ...(event.target !== event.cy && { [isNode(event) ? "node" : "edge"]: spotOf(event).id }),
      }),
    dbltap: (event) => isNode(event) && expand(spotOf(event), event.originalEvent.shiftKey),
    "cxttap taphold": (event) => setMenu(isNode(event) ? spotOf(event) : undefined),
    mouseover: (event) =>
      event.target !== event.cy &&
      setTip({ ...spotOf(event), text: isNode(event) ? labelOf(spotOf(event).id) : captionOf(spotOf(event).id) }),
    "mouseout viewport": () => setTip(undefined),
    tapstart: () => setMenu(undefined),
  });
  useEffect(() => void (core.current && light(core.current, chosen, lit)), [scene, isSettled, chosen, lit, isDark.value]);

  function captionOf(id: string): string {
    const edge = scene.edges.find((other) => other.id === id);
    return edge?.caption || (edge?.triples[0]?.via ?? "reaches");
  }

  /** A hub offers its predicates, and does not flood the view. */
  async function expand(spot: Spot, centres: boolean): Promise<void> {
    if (centres) {
      go(link.value.to("around", { seed: spot.id }));
    } else if (kindOf(spot.id) !== "literal") {
      const links = await describe(spot.id, { limit: 0 }).then(linkCount, () => Number.POSITIVE_INFINITY);
      links > pageSize ? setMenu(spot) : open(spot.id);
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
    const cy = core.current;
    if (step) {
      event.preventDefault();
      select(ids.at((Math.max(ids.indexOf(chosen), -Math.max(step, 0)) + step) % ids.length));
    } else if (event.key === "Enter" && cy && ids.includes(chosen)) {
      event.preventDefault();
      setMenu({ id: chosen, ...cy.getElementById(`n${chosen}`).renderedPosition() });
    } else if (cy && "+-".includes(event.key)) {
      cy.zoom({
        level: cy.zoom() * (event.key === "+" ? 1.25 : 0.8),
        renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 },
      });
    }
  }

  return (
    <section class="canvas" aria-label="Graph" aria-busy={task.loading || !isSettled}>
      <div class="tools">
        <span class="size">{ids.length > 0 && `${counted(ids.length, "node")}, ${counted(scene.edges.length, "edge")}`}</span>
        <label>
          Spacing
          <input
            type="range"
            min="0.5"
            max="3"
            step="0.1"
            value={spacing}
            onInput={(event) => amend({ spacing: event.currentTarget.value })}
          />
        </label>
        <select aria-label="Colour by" value={colouring} onChange={(event) => amend({ colour: event.currentTarget.value })}>
          {isScored && <option value="score">Colour by score</option>}
          <option value="type">Colour by type</option>
          <option value="namespace">Colour by namespace</option>
        </select>
        <button type="button" class="icon" aria-label="Fit to view" onClick={() => core.current && fit(core.current)}>
          <Maximize size={16} />
        </button>
        <Share actions={{ ...exportsOf(() => core.current, drawn, isDark.value), ...actionsOf(call) }} />
      </div>
      <div class="stage">
        <div
          ref={host}
          class="surface"
          role="application"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys work here
          tabIndex={0}
          aria-label="Graph. Arrow keys select a node, Enter opens its menu, plus and minus zoom."
          onKeyDown={onKeyDown}
          onContextMenu={(event) => event.preventDefault()}
        />
        <Status task={opening.loading || opening.problem ? opening : task} />
        {ids.length === 0 && !task.loading && !task.problem && (
          <p class="empty">
            {isTooLarge
              ? `${graph.nodes.length.toLocaleString()} nodes are too many to draw. Ask for less, or export them.`
              : children}
          </p>
        )}
        {tip && !menu && (
          <p class="tip" style={{ left: `min(${tip.x + 12}px, 100% - 300px)`, top: `${tip.y + 16}px` }}>
            <strong>{tip.text}</strong>
            {ids.includes(tip.id) && <small>{names.value.typesOf(tip.id).map(labelOf).join(", ") || tip.id}</small>}
          </p>
        )}
        {menu && <NodeMenu spot={menu} onClose={() => setMenu(undefined)} />}
      </div>
      <ul class="legend" aria-label="Legend">
        {scene.legend.map(([name, colour]) => (
          <li key={name}>
            <i style={{ background: colour }} /> {name}
          </li>
        ))}
        {drawn.edges.some((edge) => (edge.length ?? 1) > 1) && <li>- - by way of other nodes</li>}
        {ids.length > 0 && <li class="hint">Double-click to expand, with Shift to centre. Right-click for more.</li>}
      </ul>
    </section>
  );
}
