export interface GraphNode {
  id: string;
  label?: string;
  seed?: boolean;
  result?: boolean;
  score?: number;
  measure?: number;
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
}

export interface Graph {
  nodes: GraphNode[];
  edges: Edge[];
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
  steps: Edge[][];
}

export interface PathsAnswer extends Answer {
  paths: Path[];
  total?: number;
}

export interface Progress {
  stage: string;
  done: number;
  total: number;
  nodes: number;
}
