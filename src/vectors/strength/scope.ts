import { Coverage } from "../../sample/coverage.js";
import { codeReachedBy, type Target } from "../../sample/reach.js";
import type { Spec } from "../../spec/model.js";
import type { Snippet } from "../../text/source.js";
import { mutantsOf, type Mutant } from "./mutants.js";

/** The code that a set is measured against. Every thread builds the same one, so positions in it can be passed around. */
export class Scope {
  readonly spec: Spec;
  readonly code: readonly Snippet[];
  #mutants: readonly Mutant[] | undefined;

  /** The user's own files, if the targets run any code from them. Otherwise all that they run. */
  constructor(spec: Spec, targets: Iterable<Target>, ownFiles: ReadonlySet<string>) {
    const reached = [...new Set([...targets].flatMap((target) => codeReachedBy(spec, target)))];
    const own = reached.filter(({ span }) => ownFiles.has(span.source.name));
    this.spec = spec;
    this.code = own.length > 0 ? own : reached;
  }

  coverage(): Coverage {
    return new Coverage(this.code);
  }

  /** A prefix's own few lines only pick a function, and are left alone. */
  get mutants(): readonly Mutant[] {
    const entries = [...this.spec.prefixes.values()].flatMap(({ run, tables }) => [
      run,
      ...[...tables.values()].flat().map((row) => row.run),
    ]);
    return (this.#mutants ??= this.code
      .filter((snippet) => !entries.includes(snippet))
      .flatMap((snippet) => mutantsOf(this.spec, snippet)));
  }
}
