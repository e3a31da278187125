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
  /** It is a signed number that cannot overflow, shown in no more bytes than it needs. */
  readonly isExact?: boolean;
}

export interface ShownValue {
  readonly name: string;
  readonly text: string;
  /** Absent for a value that has no width. */
  readonly bits?: ShownBits;
  /** The current instruction or statement wrote it. */
  readonly isFresh?: boolean;
  readonly remark?: string;
}

/** An instruction word, or a prefix's own field. */
export interface ShownWord {
  readonly title: string;
  readonly text: string;
  readonly fields: readonly (NamedRange & { readonly digits: string })[];
}

export interface Lane {
  /** What became of it, such as `masked`. Empty for an element that simply ran. */
  readonly tags: readonly string[];
  readonly progress: "done" | "running" | "waiting" | "unreached";
  /** The other elements that it read beside its own, or in place of its own. */
  readonly partners?: readonly number[];
  readonly from?: readonly number[];
  /** The lane that took this element as a source. */
  readonly into?: number;
}

/** One value that a lane read or wrote. */
export interface LanePart {
  readonly value: ShownValue;
  /** Present if the value is just these bits of a register. */
  readonly place?: BitRange & { readonly register: string; readonly registerWidth: number };
  /** Why a source is not simply the bits of a register. */
  readonly remark?: string;
  /** The lane has left this as it was. */
  readonly isUnwritten?: boolean;
}

export interface LaneRow {
  readonly name: string;
  /** As assembly names an operand, such as `r8.v`. */
  readonly register: string;
  readonly role: "source" | "detail" | "result";
  /** By lane. A sub-vector has several parts, and so has an element that is visited again. */
  readonly cells: readonly (readonly LanePart[])[];
}

/** One operation of a loop, and the element that it takes of each vector operand. */
export interface ScheduleStep {
  readonly lane: number;
  readonly uses: readonly ElementUse[];
  readonly progress: Lane["progress"];
}

export interface ElementUse {
  readonly operand: string;
  readonly element: number;
  readonly role: "source" | "result";
}

export interface ShownLanes {
  /** What a lane is. A step may write any element. */
  readonly unit: "element" | "step";
  readonly lanes: readonly Lane[];
  readonly rows: readonly LaneRow[];
  /** In the order in which they run. Empty if each step keeps to the element of its own number. */
  readonly schedule: readonly ScheduleStep[];
  /** What the lanes came to, such as whether a branch was taken. */
  readonly verdict?: string;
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
  readonly kind: "ended" | "left" | "trap" | "error" | "unfinished";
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
