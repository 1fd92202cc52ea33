export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Where each node stands, by its id. */
export type Places = Map<string, Point>;

/** The room to leave for labels beside the outermost nodes, in pixels of the screen. */
export interface Margins {
  left: number;
  right: number;
  vertical: number;
}

export interface Layout {
  places: Places;
  margins: Margins;
}

/** How the plane of the nodes lies on a screen or a picture. */
export interface Viewport extends Size {
  zoom: number;
  pan: Point;
}

export function project({ x, y }: Point, { zoom, pan }: Viewport): Point {
  return { x: x * zoom + pan.x, y: y * zoom + pan.y };
}

export function distance(from: Point, to: Point): number {
  return Math.hypot(to.x - from.x, to.y - from.y);
}

/** The point that lies a share of the way from one to the other. */
export function between(from: Point, to: Point, share: number): Point {
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
}
