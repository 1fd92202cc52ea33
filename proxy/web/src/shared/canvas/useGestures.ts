import type { Core, EventObject } from "cytoscape";
import { useState } from "preact/hooks";
import { go, link, select } from "../links/navigation";
import { isLiteral } from "../terms/term";
import { nodeElement, zoomBy } from "./drawing";
import { grow } from "./edits";
import type { Spot } from "./NodeMenu";
import type { Scene } from "./scene";
import type { Handlers } from "./useCytoscape";

/** What a view does with its nodes, where they are not for the inspector and the node menu. */
export interface OwnSelection {
  chosen: string;
  hint: string;
  onSelect(id: string | undefined): void;
  onOpen(id: string): void;
}

export function chosenOf(own: OwnSelection | undefined): string {
  return own?.chosen ?? (link.value.get("node") || link.value.get("edge") || link.value.get("group"));
}

export function selectNode(id: string | undefined, own: OwnSelection | undefined): void {
  if (own) {
    own.onSelect(id);
  } else {
    select({ node: id });
  }
}

function spotOf({ target, renderedPosition }: EventObject): Spot {
  return { id: target.data("term"), ...renderedPosition };
}

function targetOf({ target, cy }: EventObject): "background" | "edge" | "group" | "junction" | "term" {
  if (target === cy) {
    return "background";
  }
  if (target.isEdge()) {
    return "edge";
  }
  return (["group", "junction"] as const).find((kind) => target.hasClass(kind)) ?? "term";
}

/** What the pointer and the keys do on the picture. */
export function useGestures(scene: Scene, own: OwnSelection | undefined) {
  const [menu, setMenu] = useState<Spot>();
  const [tip, setTip] = useState<Spot>();

  function onTap(event: EventObject): void {
    const target = targetOf(event);
    if (target === "term") {
      selectNode(spotOf(event).id, own);
    } else if (target === "group") {
      select({ group: spotOf(event).id });
    } else if (target === "edge" && !own) {
      select({ edge: spotOf(event).id });
    } else {
      selectNode(undefined, own);
    }
  }

  function onDoubleTap(event: EventObject): void {
    if (targetOf(event) !== "term") {
      return;
    }
    const { id } = spotOf(event);
    if (own) {
      own.onOpen(id);
    } else if (event.originalEvent.shiftKey) {
      go(link.value.to("around", { seed: id }));
    } else if (!isLiteral(id)) {
      grow(id);
    }
  }

  function selectNext(step: number): void {
    const selectable = scene.nodes.filter((node) => node.kind !== "junction");
    const index = selectable.findIndex((node) => node.id === chosenOf(own));
    const next = index < 0 ? selectable.at(step > 0 ? 0 : -1) : selectable.at((index + step) % selectable.length);
    if (next?.kind === "group") {
      select({ group: next.id });
    } else {
      selectNode(next?.id, own);
    }
  }

  function openChosen(cy: Core): void {
    const id = chosenOf(own);
    if (!scene.nodes.some((node) => node.kind === "term" && node.id === id)) {
      return;
    }
    if (own) {
      own.onOpen(id);
    } else {
      setMenu({ id, ...nodeElement(cy, id).renderedPosition() });
    }
  }

  function onKeyDown(event: KeyboardEvent, cy: Core): void {
    const actions: Record<string, () => void> = {
      ArrowRight: () => selectNext(1),
      ArrowDown: () => selectNext(1),
      ArrowLeft: () => selectNext(-1),
      ArrowUp: () => selectNext(-1),
      Enter: () => openChosen(cy),
      "+": () => zoomBy(cy, 1.25),
      "-": () => zoomBy(cy, 0.8),
    };
    const action = actions[event.key];
    const isForBrowser = event.ctrlKey || event.metaKey || event.altKey;
    if (action && !isForBrowser) {
      event.preventDefault();
      action();
    }
  }

  const handlers: Handlers = {
    onetap: onTap,
    dbltap: onDoubleTap,
    "cxttap taphold": (event) => setMenu(targetOf(event) === "term" && !own ? spotOf(event) : undefined),
    mouseover: (event) => setTip(targetOf(event) === "background" ? undefined : spotOf(event)),
    "mouseout viewport": () => setTip(undefined),
    tapstart: () => setMenu(undefined),
  };
  return { handlers, onKeyDown, menu, tip, closeMenu: () => setMenu(undefined) };
}
