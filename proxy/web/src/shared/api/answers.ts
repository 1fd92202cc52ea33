export interface Labelled {
  id: string;
  label?: string;
}

export interface GraphNode extends Labelled {
  seed?: boolean;
  result?: boolean;
  score?: number;
  /** For a class, how many instances it has. */
  count?: number;
}

export interface Edge {
  source: string;
  predicate: string;
  target: string;
  /** The label of the predicate. */
  label?: string;
  /** For the edge of a map, the length and the expression of the routes that it stands for. */
  length?: number;
  via?: string;
  /** For an edge between classes, how many triples it stands for. */
  count?: number;
  /** The sources that have it, if several were asked. */
  sources?: string[];
}

export type Direction = "+" | "-";

/** A predicate, read forwards (+) or backwards (-). */
export interface Step {
  predicate: string;
  direction: Direction;
}

/** All the nodes that one step leads to from a hub. */
export interface Group extends Step {
  hub: string;
}

export interface CountedGroup extends Group {
  count: number;
}

export interface Graph {
  nodes: GraphNode[];
  edges: Edge[];
  /** Neighbours that are too many to draw, and stand as one node each. */
  groups?: CountedGroup[];
}

/** Whether an answer is whole, and what else the proxy has to say about it. */
export interface Verdict {
  complete: boolean;
  reason?: string;
  note?: string;
}

export interface Answer extends Graph, Verdict {
  terms?: TermHits[];
}

export interface TermHits {
  term: string;
  hits: number;
  suggestion?: string | null;
}

export interface Path {
  nodes: string[];
  score: number;
  cost?: number;
  steps: Edge[][];
}

export interface PathsAnswer extends Answer {
  paths: Path[];
  total?: number;
}

/** A node that a search found, or that a name could mean. */
export interface Hit extends Labelled {
  /** The text that holds the words, which may be a synonym. */
  matched?: string;
  description?: string;
  types?: Labelled[];
}

export interface Progress {
  stage: string;
  done: number;
  total: number;
  nodes: number;
}
