// The playground's engine: it holds the site's specs and the latest work, and answers the page.
import { check } from "../api/check.js";
import { verify } from "../api/verify.js";
import type { Checked } from "../check/check.js";
import { distinct, type Finding } from "../check/finding.js";
import { isPage } from "../spec/file-kinds.js";
import { EMPTY_SPEC, layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import { withProfile } from "../spec/yaml/core-profile.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import type { VectorData } from "../vectors/vector.js";
import { examplesOf, type Failure } from "../vectors/verify.js";
import { workedExamples } from "../vectors/worked.js";
import { examplesIn, reachingExample } from "./examples.js";
import { History } from "./history.js";
import { problemFor } from "./present.js";
import { load } from "./scenario.js";
import { END, Stepper } from "./stepper.js";
import type { Analysis, Ending, Moment, Move, Range } from "./view.js";
import { Watch } from "./watch.js";
import { withPlainLines, type Example, type Site, type Work } from "./work.js";

const NOT_RUN: Ending = {
  kind: "error",
  text: "Nothing ran: the program or the state has a mistake",
  count: 0,
  output: "",
};

/** Some files laid over the site's specs. */
export interface Revision {
  readonly sources: readonly Source[];
  readonly checks: readonly Checked[];
  readonly spec: Spec;
  readonly findings: readonly Finding[];
  readonly vectors: readonly VectorData[];
  readonly failures: readonly Failure[];
}

export class Session {
  readonly site: Site;
  readonly #layers: readonly (readonly Source[])[];
  /** The spec with none of the layers, with the first, and so on. */
  readonly #stages: Spec[] = [EMPTY_SPEC];
  readonly #given: readonly Source[];
  #revision: Revision | undefined;
  #reaching: Example[] | undefined;
  #stepper: Stepper | undefined;

  constructor(site: Site) {
    const layers = site.layers.map((sources) => sources.map(withPlainLines));
    this.site = site;
    this.#layers = layers;
    this.#given = layers.flat();
    for (const [at, sources] of layers.entries())
      this.#stages.push(layer(this.#stages[at] ?? EMPTY_SPEC, sources, this.#given).spec);
  }

  /** Checks the files and runs the program. It stops after instruction `at`, or else where it stood. */
  update(work: Work, at?: number): Analysis {
    const { spec, sources, findings, vectors, failures } = this.revise(work.files);
    const faults: Diagnostic[] = [];
    const loaded = attempt(faults, () => load(spec, work, (warning) => faults.push(warning)));
    const history = loaded && new History(loaded.machine, loaded.program);
    const position =
      at === undefined ? (this.#stepper?.position ?? END) : { ...END, instruction: at };
    if (history) this.#stepper = new Stepper(history, sources, position);
    const all = [
      ...findings,
      ...faults,
      ...(history?.diagnostics ?? []),
      ...failures.flatMap(faultsOf),
    ];
    return {
      problems: distinct(all).map(problemFor),
      examples: { total: vectors.length, passed: vectors.length - failures.length },
      ending: history?.ending ?? NOT_RUN,
      moment: history && this.#stepper?.moment(),
    };
  }

  move(move: Move): Moment | undefined {
    this.#stepper?.move(move);
    return this.#stepper?.moment();
  }

  /** The width of the expression at an offset. */
  hover(file: string, offset: number): (Range & { text: string }) | undefined {
    const source = this.#revision?.sources.find(({ name }) => name === file);
    const [found] =
      this.#revision?.checks.flatMap((each) => (source && each.inferredAt(source, offset)) ?? []) ??
      [];
    return found && { from: found.span.start, to: found.span.end, text: found.description };
  }

  /** Programs that use the files of the last update. */
  examples(): Example[] {
    if (!this.#revision) return [];
    const own = examplesIn(this.#revision);
    return own.length > 0 ? own : (this.#reaching ??= reachingExample(this.#revision));
  }

  /** The files as a spec. The last answer is kept, since most edits are to the program. */
  revise(files: readonly Source[]): Revision {
    const old = this.#revision;
    const isSame = ({ name, text }: Source, at: number): boolean =>
      name === files[at]?.name && text === files[at].text;
    if (old?.sources.length === files.length && old.sources.every(isSame)) return old;
    const sources = files.map(({ name, text }) => ({ name, text }));
    const { spec: laid, steps: checks } = this.lay(sources, (beneath, own, given) =>
      check({ beneath, sources: own, beside: given.filter((each) => !own.includes(each)) }),
    );
    const findings = checks.flatMap(({ diagnostics }) => diagnostics);
    const spec = attempt(findings, () => this.onCore(laid)) ?? laid;
    const vectors = [
      ...sources
        .filter(({ name }) => isPage(name))
        .flatMap((source) => attempt(findings, () => workedExamples(spec, source)) ?? []),
      ...examplesOf(spec).filter(({ span }) => span && sources.includes(span.source)),
    ];
    const failures = vectors.flatMap(
      (vector) =>
        verify({ load: () => spec, vectors: [vector], observer: new Watch().observer }).failures,
    );
    return (this.#revision = { sources, checks, spec, findings, vectors, failures });
  }

  /** As the core of `--profile` implements it. */
  onCore(spec: Spec): Spec {
    return this.site.profile ? withProfile(spec, this.site.profile) : spec;
  }

  /**
   * Lays files over the site's specs with `add`. An edited copy of one of those goes in at its own
   * layer, so that a later revision or `--spec` still has the last word.
   */
  lay<Step extends { readonly spec: Spec }>(
    sources: readonly Source[],
    add: (beneath: Spec, own: readonly Source[], given: readonly Source[]) => Step,
  ): { spec: Spec; steps: Step[] } {
    const names = new Set(sources.map(({ name }) => name));
    const given = [...this.#given.filter(({ name }) => !names.has(name)), ...sources];
    const top = this.#layers.length;
    const stageOf = ({ name }: Source): number => {
      const at = this.#layers.findLastIndex((files) => files.some((each) => each.name === name));
      return at < 0 || name === this.site.page.name ? top : at + 1;
    };
    const lowest = Math.min(top, ...sources.map(stageOf));
    let spec = this.#stages[lowest] ?? EMPTY_SPEC;
    const steps: Step[] = [];
    for (let stage = lowest; stage <= top; stage++) {
      if (stage > lowest) spec = layer(spec, this.#layers[stage - 1] ?? [], given).spec;
      const own = sources.filter((source) => stageOf(source) === stage);
      if (own.length === 0) continue;
      const step = add(spec, own, given);
      steps.push(step);
      spec = step.spec;
    }
    return { spec, steps };
  }
}

/** A worked example that fails is marked on its last line, where the expectation usually is. */
function faultsOf({ span, mismatches, diagnostics }: Failure): readonly Finding[] {
  if (diagnostics.length > 0 || !span) return diagnostics;
  const text = span.source.text.slice(span.start, span.end).trimEnd();
  const end = span.start + text.length;
  const start = end - text.slice(text.lastIndexOf("\n") + 1).trimStart().length;
  const found = mismatches.map(
    ({ key, expected, actual }) => `${key} is ${actual}, not ${expected}`,
  );
  const message = `this example fails: ${found.join("; ")}`;
  return [{ severity: "warning", code: "invalid-vector", message, span: { ...span, start, end } }];
}
