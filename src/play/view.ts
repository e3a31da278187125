// What the playground shows, as plain data that can leave a worker.
import type { BitRange } from "../spec/model.js";
import type { Diagnostic } from "../text/diagnostic.js";

export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Place extends Range {
  readonly file: string;
  readonly line: number;
}

export interface Problem extends Pick<Diagnostic, "severity" | "message"> {
  readonly code: string;
  readonly place?: Place;
  readonly hints: readonly string[];
  readonly fix?: { readonly title: string; readonly edits: readonly (Range & { text: string })[] };
}

export interface NamedRange extends BitRange {
  readonly label: string;
}

export interface ShownBits {
  readonly width: number;
  readonly value: bigint;
  readonly marks: bigint;
  /** What it held when the instruction began. */
  readonly before?: bigint;
  readonly fields?: readonly NamedRange[];
}

export interface ShownValue {
  readonly name: string;
  readonly text: string;
  /** Absent for a value that has no width. */
  readonly bits?: ShownBits;
  /** The current instruction or statement wrote it. */
  readonly isFresh?: boolean;
}

/** An instruction word, or a prefix's own field. */
export interface ShownWord {
  readonly title: string;
  readonly text: string;
  readonly fields: readonly (NamedRange & { readonly digits: string })[];
}

export interface Lane {
  /** What the spec noted of it, such as `masked`. Empty for an element that simply ran. */
  readonly tags: readonly string[];
  readonly progress: "done" | "running" | "waiting" | "unreached";
}

/** Some bits of a register that belong to one lane. */
export interface LanePart extends BitRange {
  readonly lane: number;
  readonly register: string;
  readonly registerWidth: number;
  readonly value: ShownValue;
}

export interface LaneRow {
  readonly operand: string;
  /** As assembly names it, such as `r8.v`. */
  readonly register: string;
  readonly isResult: boolean;
  readonly isVector: boolean;
  /** By lane. A sub-vector has several parts. */
  readonly cells: readonly (readonly LanePart[])[];
}

export interface ShownLanes {
  readonly lanes: readonly Lane[];
  readonly rows: readonly LaneRow[];
}

export interface ShownInstruction {
  readonly address: string;
  readonly asm: string;
  readonly title?: string;
  /** Its line in the program. */
  readonly place?: Place;
  readonly body: Place;
  readonly words: readonly ShownWord[];
  readonly lanes?: ShownLanes;
}

export interface ShownStatement {
  readonly place: Place;
  readonly text: string;
  /** Which way a condition went. */
  readonly outcome?: boolean;
  readonly writes: readonly ShownValue[];
  readonly locals: readonly ShownValue[];
}

/** One point of a run. */
export interface Moment {
  /** Counts from 0. */
  readonly index: number;
  readonly phase: "before" | "statement" | "element" | "after";
  readonly isFirst: boolean;
  readonly isLast: boolean;
  readonly instruction: ShownInstruction;
  readonly element?: number;
  readonly statement?: ShownStatement;
  /** What has changed since the run began. */
  readonly changes: readonly ShownValue[];
}

export interface Ending {
  readonly kind: "ended" | "trap" | "error" | "unfinished";
  readonly text: string;
  /** The instructions that can be stepped through. */
  readonly count: number;
  /** What the program wrote through system calls. */
  readonly output: string;
}

export interface Analysis {
  readonly problems: readonly Problem[];
  /** How the worked examples of the open files fared. */
  readonly examples: { readonly total: number; readonly passed: number };
  readonly ending: Ending;
  readonly moment?: Moment;
}

export type Unit = "instruction" | "element" | "statement";

export type Move =
  /** `isDeep` also stops at statements that are neither in the body nor in an open file. */
  | { readonly kind: "step"; readonly unit: Unit; readonly by: 1 | -1; readonly isDeep: boolean }
  | { readonly kind: "first" | "last" }
  | { readonly kind: "instruction"; readonly index: number }
  | { readonly kind: "line"; readonly line: number }
  | { readonly kind: "lane"; readonly lane: number };
