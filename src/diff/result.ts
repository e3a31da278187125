import type { EvaluateResult } from "../eval/json.js";
import type { Method } from "../prove/decide.js";
import type { State } from "../run/state.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Pair, SideName } from "../text/pair.js";

/** `equivalent` is always a proof. */
export type Verdict =
  "equivalent" | "different" | "unproven" | "invalid" | "added" | "removed" | "not-compared";

/** A vector as a file holds it. */
export interface VectorJson {
  readonly name: string;
  readonly asm?: readonly string[];
  readonly code?: readonly string[];
  readonly steps: number;
  readonly elements?: number;
  readonly initial: State;
  readonly faults?: readonly (readonly string[])[];
  readonly final: State;
  readonly ignore?: State;
  readonly trap?: string;
  readonly error?: string;
}

/** What `eval` gives for a block. */
export interface EvaluationJson extends Partial<EvaluateResult> {
  readonly error?: string;
}

/** One run of a block, as the arguments of `eval` and its answer. */
export interface Evaluation {
  readonly source: string;
  readonly line: number | undefined;
  readonly inputs: Readonly<Record<string, string>>;
  readonly as: string | undefined;
  readonly outcome: EvaluationJson;
}

export interface Difference extends Pair<string> {
  /** A state key, `mem[address]`, a local, `returned` or `outcome`. */
  readonly key: string;
}

/** The statement at which a run leaves the other, and what it did. */
export interface Parting {
  readonly span: Span;
  readonly effect: string;
}

/** An input on which the reference interpreter was seen to give two results. */
export type Counterexample = Readonly<
  {
    /** The instruction, as assembly. */
    program: string | undefined;
    /** Every input that is not zero. */
    inputs: Readonly<Record<string, string>>;
    differences: readonly Difference[];
    errors: Pair<Diagnostic | undefined>;
    /** No program comes to the state that it starts from, unless it sets that itself. */
    isContrived?: boolean;
    parting?: Pair<Parting | undefined>;
  } & ({ vectors: Pair<VectorJson> } | { evaluations: Pair<Evaluation> })
>;

/** What was learnt about one thing. */
export interface Judgement {
  readonly verdict: Verdict;
  readonly method?: Method;
  /** The sides agree for every vector length up to this. */
  readonly bound?: number;
  readonly side?: SideName | "both";
  /** Each after the first shows a difference of another kind. */
  readonly counterexamples?: readonly Counterexample[];
  readonly diagnostics?: readonly Diagnostic[];
  readonly notes?: readonly string[];
  /** Changed text that could not be run, in lines that start with `-` or `+`. */
  readonly edits?: readonly string[];
}

export interface Result extends Judgement {
  readonly name: string;
  readonly kind:
    "instruction" | "function" | "declaration" | "block" | "example" | "table" | "file";
  readonly spans: Pair<Span | undefined>;
  /** The verdict holds only where this does. */
  readonly assuming?: string;
  /** Neither its text nor anything that it uses has changed. */
  readonly isUntouched?: boolean;
  /** A report counts it and does not show it, for it stands under the result for its cause. */
  readonly isEcho?: boolean;
}

export function noting<T extends Judgement>(judgement: T, ...notes: readonly string[]): T {
  return { ...judgement, notes: [...(judgement.notes ?? []), ...notes] };
}

/** Whether the results should fail a build. */
export function isFailure(results: readonly Result[], isStrict: boolean): boolean {
  const failing = ["different", "invalid", ...(isStrict ? ["unproven", "not-compared"] : [])];
  return results.some(({ verdict }) => failing.includes(verdict));
}

/** A list for a sentence, cut short if it is long. */
export function listed(names: readonly string[], most = 8): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
