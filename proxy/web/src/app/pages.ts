import type { FunctionComponent } from "preact";
import type { View } from "../shared/links/link";
import { AroundView } from "../views/around/AroundView";
import { FacetsView } from "../views/facets/FacetsView";
import { MapView } from "../views/map/MapView";
import { OverviewView } from "../views/overview/OverviewView";
import { PathsView } from "../views/paths/PathsView";
import { QueryView } from "../views/query/QueryView";

interface Page {
  title: string;
  Page: FunctionComponent;
  /** Whether it is a picture of nodes, to which the user can add. */
  drawsNodes: boolean;
}

export const pages: Record<View, Page> = {
  start: { title: "Overview", Page: OverviewView, drawsNodes: false },
  around: { title: "Around", Page: AroundView, drawsNodes: true },
  map: { title: "Map", Page: MapView, drawsNodes: true },
  paths: { title: "Paths", Page: PathsView, drawsNodes: true },
  facets: { title: "Facets", Page: FacetsView, drawsNodes: false },
  query: { title: "Query", Page: QueryView, drawsNodes: false },
};
