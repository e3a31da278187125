import { Coverage } from "../../search/coverage.js";
import { codeReachedBy, entryCodeOf, type Target } from "../../search/reach.js";
import type { Spec } from "../../spec/model.js";
import type { Snippet } from "../../text/source.js";
import { effectiveCode } from "../../mutate/effective.js";
import { mutantsOf, type Mutant } from "../../mutate/mutants.js";

/** The code that a set is measured against. Every thread builds the same one, so positions in it can be passed around. */
export class Scope {
  readonly spec: Spec;
  readonly code: readonly Snippet[];
  readonly #targets: readonly Target[];
  #mutants: readonly Mutant[] | undefined;

  /** The user's own files, if the targets run any code from them. Otherwise all that they run. */
  constructor(spec: Spec, targets: readonly Target[], ownFiles: ReadonlySet<string>) {
    const reached = [...new Set(targets.flatMap((target) => codeReachedBy(spec, target)))];
    const own = reached.filter(({ span }) => ownFiles.has(span.source.name));
    this.spec = spec;
    this.#targets = targets;
    this.code = own.length > 0 ? own : reached;
  }

  coverage(): Coverage {
    return new Coverage(this.code);
  }

  get mutants(): readonly Mutant[] {
    return (this.#mutants ??= this.#mutable().flatMap((snippet) => mutantsOf(this.spec, snippet)));
  }

  /** A prefix's own few lines only pick a function, and are left alone. So is what only serves a note or a mark. */
  #mutable(): Snippet[] {
    const { spec } = this;
    const pickers = [...spec.prefixes.values()].flatMap(({ run, tables }) => [
      run,
      ...[...tables.values()].flat().map((row) => row.run),
    ]);
    const effective = effectiveCode(
      spec,
      this.#targets.flatMap((target) => entryCodeOf(spec, target)),
    );
    return this.code.filter((each) => effective.includes(each) && !pickers.includes(each));
  }
}
