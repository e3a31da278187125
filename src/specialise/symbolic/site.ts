import type { DiagnosticCode } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import type { MarkedTerm, Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import { equal } from "../ir/terms.js";
import type { Paths } from "./paths.js";

/** The most values of one number that are tried in turn. */
const MOST_CASES = 1024n;

/** A place in the text, on the current path. */
export class Site {
  readonly paths: Paths;
  readonly span: Span;

  constructor(paths: Paths, span: Span) {
    this.paths = paths;
    this.span = span;
  }

  fail(code: DiagnosticCode): never {
    return this.paths.end({ kind: "fault", code, span: this.span });
  }

  require(condition: Term, code: DiagnosticCode): void {
    if (condition !== ONE) this.paths.require(condition, { kind: "fault", code, span: this.span });
  }

  giveUp(reason: string): never {
    return this.paths.end({ kind: "unknown", reason, span: this.span });
  }

  /** Rule undefined-condition is left to the reference interpreter. */
  requireDefined({ marks }: MarkedTerm): void {
    if (marks === ZERO) return;
    const reason = "it branches on an undefined bit";
    this.paths.require(equal(marks, ZERO), { kind: "unknown", reason, span: this.span });
  }

  /** A number that must be known, such as a width. Each of its values gets a path. */
  known(term: Term): bigint {
    const { low, high } = this.paths.facts.boundsOf(term);
    if (high - low > MOST_CASES) this.giveUp("a width or a count here can take too many values");
    for (let value = low; value < high; value++)
      if (this.paths.decide(equal(term, constant(value)))) return value;
    this.paths.facts.learn(term, high, high);
    return high;
  }
}
