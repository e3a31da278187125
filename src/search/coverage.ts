// Which lines and branches of some pseudocode have run.
import type { Observer } from "../interp/frame.js";
import type { Statement } from "../syntax/ast.js";
import { allStatements } from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import type { Snippet, Span } from "../text/source.js";
import { expressionsOf, statementsOf } from "./reach.js";

/** `run` is a statement, `case` an arm of a switch, and `none` a switch in which no arm matches. */
export type Way = "run" | "true" | "false" | "case" | "none";

/** Something that a run may or may not do. */
export interface Goal {
  readonly span: Span;
  readonly way: Way;
  /** The choice that this is one way of. Undefined for a statement. */
  readonly choice: Span | undefined;
}

const bothWays = (span: Span): Goal[] => [
  { span, way: "true", choice: span },
  { span, way: "false", choice: span },
];

function goalsOfStatement(statement: Statement): Goal[] {
  const { span } = statement;
  switch (statement.kind) {
    case "if":
      return bothWays(span);
    case "while":
      return statement.condition ? bothWays(span) : [];
    case "switch": {
      const { cases } = statement;
      const arms = cases.map((arm): Goal => ({ span: arm.span, way: "case", choice: span }));
      return cases.some(({ values }) => !values)
        ? arms
        : [...arms, { span, way: "none", choice: span }];
    }
    case "declare":
    case "function":
    case "union":
    case "nothing":
    case "hole":
    case "invalid":
      return [];
    default:
      return [{ span, way: "run", choice: undefined }];
  }
}

/** Every statement of some code, and each way of each of its choices. */
export const goalsOf = memoise((snippet: Snippet): readonly Goal[] => [
  ...allStatements(statementsOf(snippet)).flatMap(goalsOfStatement),
  ...expressionsOf(snippet).flatMap(({ kind, span }) =>
    kind === "conditional" ? bothWays(span) : [],
  ),
]);

/** Counts how often each of some goals is met. Give its `observer` to the interpreter. */
export class Coverage {
  readonly goals: readonly Goal[];
  /** In the order of `goals`. */
  readonly counts: Float64Array;
  readonly observer: Observer;
  /** Where each span's goals start. A false outcome is the second. */
  readonly #positions = new Map<Span, number>();
  #met = new Set<number>();

  constructor(code: Iterable<Snippet>) {
    this.goals = [...new Set(code)].flatMap((snippet) => goalsOf(snippet));
    this.counts = new Float64Array(this.goals.length);
    for (const [at, { span, way }] of this.goals.entries())
      if (way !== "false") this.#positions.set(span, at);
    const meet = (span: Span, outcome?: boolean): void => {
      const at = this.positionOf(span, outcome);
      if (at === undefined) return;
      this.counts[at] = (this.counts[at] ?? 0) + 1;
      this.#met.add(at);
    };
    this.observer = { statement: (span, _writes, outcome) => meet(span, outcome), choice: meet };
  }

  positionOf(span: Span, outcome?: boolean): number | undefined {
    const at = this.#positions.get(span);
    if (at === undefined || outcome !== false) return at;
    return this.goals[at]?.way === "true" ? at + 1 : undefined;
  }

  /** The positions of the goals that were met since the last call. */
  take(): ReadonlySet<number> {
    const met = this.#met;
    this.#met = new Set();
    return met;
  }

  missed(): Goal[] {
    return this.goals.filter((_, at) => this.counts[at] === 0);
  }
}
