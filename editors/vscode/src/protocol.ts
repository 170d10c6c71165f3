// The server's additions to LSP. docs/protocol.md says what each field means.

import type { Location, Range } from "vscode-languageclient";

export interface Target {
  uri?: string;
  property?: string;
}

export type PropertyTarget = Required<Target>;

export type State = "unchecked" | "checking" | "holds" | "violated" | "unknown" | "stale";

export interface Property {
  name: string;
  range: Range;
  nameRange: Range;
  state: State;
  title: string;
  seconds: number | null;
  sentence: string | null;
  hasTrace: boolean;
  /** Missing from older servers. */
  caveats?: string[];
}

export interface PropertiesParams {
  uri: string;
  properties: Property[];
}

export interface Trace {
  property: string;
  state: "holds" | "violated";
  bound: Time;
  sentence: string;
  remarks: string[];
  paths: Path[];
  moment: Time | null;
  justAfter: boolean;
  watched: string[];
}

export interface Time {
  text: string;
  value: number;
}

export interface Path {
  name: string;
  branchesFrom: string | null;
  at: Time;
  note: string | null;
  segments: Segment[];
}

export interface Segment {
  from: Time;
  fromClosed: boolean;
  to: Time;
  toClosed: boolean;
  states: Part[];
  labels: string[];
  values: { name: string; value: string }[];
  edges: Part[];
}

export interface Part {
  text: string;
  location: Location | null;
}
