// What the extension and the diagram's webview say to each other. The boxes and lines are those of ormls/diagram.

export interface Place {
  uri: string;
  range: { start: { line: number; character: number } };
}

export interface Column {
  name: string;
  type: string;
  nullable: boolean;
  keys: string[];
  location?: Place;
}

export interface Box {
  name: string;
  model: string;
  location?: Place;
  columns: Column[];
}

export interface Line {
  from: string;
  to: string;
  columns: string[];
  label: string;
  inherits: boolean;
  enforced: boolean;
  optional: boolean;
  single: boolean;
}

export interface Drawing {
  boxes: Box[];
  lines: Line[];
}

export interface ToWebview {
  drawing: Drawing;
  /** Set when the user has asked for the diagram anew: the box to show with its neighbours, or none for all. */
  start?: { box?: string };
}

export type FromWebview = { kind: "ready" } | { kind: "copy" } | { kind: "reveal"; place: Place };
