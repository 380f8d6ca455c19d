/** The JSON that the app reads and sends. `/api/openapi.json` describes it in full. */

export type Point = [number, number, number];

export interface Session {
  user: string | null;
  can_read: boolean;
  can_write: boolean;
  prefixes: [string, string][];
}

export interface Asset {
  id: string;
  name: string;
  source: string;
  missing: boolean;
  format: string;
  tags: string[];
  kind: string | null;
  triangles: number;
}

export interface PartHit {
  id: string;
  name: string;
  classes: string[];
}

export interface Hit extends Asset {
  score: number;
  part?: PartHit;
}

export interface Found {
  total: number;
  hits: Hit[];
  facets: Record<string, { value: string; count: number }[]>;
  notes: string[];
}

export interface NamedPart extends PartHit {
  is_suggested: boolean;
  triangles: string;
}

export interface Measures {
  triangles: number;
  length: number;
  girth: number;
  area: number;
  volume: number;
  adjacent: string[];
  overlaps: string[];
  contains: string[];
}

export interface Notes {
  part: string | null;
  name: string;
  classes: string[];
  suggested_classes: string[];
  inferred_classes: string[];
  tags: string[];
  values: Record<string, string[]>;
  measures: Measures | null;
  needs_review: boolean;
  conflicts: string[];
}

export interface Placement {
  up: Point;
  front: Point;
  scale: number;
  size: Point;
  view: [number, number];
}

export interface Feature {
  name: string;
  kind: "support" | "seat" | "storage" | "clearance" | "handle";
  offers: string[];
  position: Point;
  outline: Point[];
  holes: Point[][];
  headroom: number | null;
  grasp: { axis: Point; direction: Point; diameter: number; length: number } | null;
}

export interface Landmark {
  name: string;
  position: Point;
}

export interface Joint {
  name: string;
  parent: number | null;
  position: Point;
  end: Point;
}

export interface Suggestion {
  asset: string;
  asset_name: string;
  topic: string;
  name: string;
  summary: string;
  confidence: number;
  method: string;
  iri: string;
}

export interface Details extends Asset {
  copies: string[];
  size: Point;
  vertices: number;
  shells: number;
  boundaries: number;
  genus: number | null;
  non_manifold_edges: number;
  self_intersections: number;
  solid: {
    treatment: string;
    shells: number;
    genus: number;
    volume: number;
    steps: [string, number][];
    deviation: number;
  };
  materials: string[];
  textures: string[];
  joints: string[];
  animations: { name: string; seconds: number }[];
  parts: { id: string; number: number; triangles: number }[];
  segmentations: { name: string; method: string; segments: number }[];
  notes: Notes[];
  placement: Placement;
  body: { plan: string | null; landmarks: Landmark[]; measures: Record<string, number> };
  features: Feature[];
  suggestions: Suggestion[];
  warnings: string[];
  versions: { id: string; format: string; files: string[] }[];
  revision: string;
}

export interface Level {
  labels: number[];
  segments: unknown[];
  is_default?: boolean;
}

export interface Edits {
  tags?: string[];
  untags?: string[];
  classes?: string[];
  unclasses?: string[];
  values?: [string, string][];
  unset?: string[];
}

export interface PartEdits {
  merge?: string[];
  clear?: boolean;
  add?: string[];
  split?: boolean;
  say?: Edits;
}

export interface Edit {
  number: number;
  time: string;
  author: string;
  action: string;
  undone: [string, string] | null;
}

export interface Concept {
  iri: string;
  sort: "class" | "property" | "value";
  ontology: string;
  label: string;
  synonyms: string[];
  definition: string | null;
  broader: string[];
  domain: string[];
  range: string[];
  is_open: boolean;
  assets: number;
  parts: number;
}

export interface Definition {
  properties: string[];
  facts: Record<string, string[]>;
}

export interface Ontology {
  name: string;
  built_in: boolean;
  classes: number;
  properties: number;
}

export interface AddReport {
  files: { path: string; outcome: string; id: string | null; reason: string | null; warnings: string[] }[];
}

export interface Job<T> {
  id: number;
  state: "waiting" | "running" | "done" | "failed" | "cancelled";
  stage: string;
  done: number;
  total: number;
  result: T | null;
  error: string | null;
}

export interface Term {
  type: "uri" | "literal" | "bnode";
  value: string;
}

export interface SparqlAnswer {
  head?: { vars?: string[] };
  results?: { bindings: Record<string, Term>[] };
  boolean?: boolean;
  inserted?: number;
  deleted?: number;
}

export interface Recipe {
  generator: string;
  name: string;
  summary: string;
  text: string;
}

export interface Item {
  name: string;
  asset: string;
  asset_name: string;
  origin: "library" | "starter" | "box" | "built";
  position: Point;
  angle: number;
  size: Point;
  rules: string[];
}

export interface Reason {
  what: string;
  rule: string | null;
  because: Reason[];
}

export interface Generated {
  /** It is there if the ground is not level. */
  height_map?: object;
  items: Item[];
  notes: string[];
  view: [number, number];
}
