import { diagnosticJson, type DiagnosticJson } from "../../text/diagnostic-json.js";
import { positionOf, type Span } from "../../text/source.js";
import { both, type Pair } from "../../text/pair.js";
import type { Counterexample, EvaluationJson, Result, VectorJson } from "../result.js";

type Inputs = Readonly<Record<string, string>>;

/** A side has `inputs` of its own only if it gives them other names, as with a renamed parameter. */
export type CounterexampleJson =
  | Pair<VectorJson>
  | ({ readonly inputs: Inputs; readonly as?: string } & Pair<
      EvaluationJson & { inputs?: Inputs }
    >);

export interface ResultJson extends Pick<
  Result,
  "name" | "kind" | "verdict" | "method" | "bound" | "side" | "assuming" | "notes" | "edits"
> {
  readonly counterexample?: CounterexampleJson;
  /** Counterexamples that show differences of other kinds. */
  readonly further?: readonly CounterexampleJson[];
  readonly diagnostics?: readonly DiagnosticJson[];
  readonly places: Pair<{ readonly file: string; readonly line: number } | undefined>;
}

function counterexampleJson(counterexample: Counterexample): CounterexampleJson {
  if ("vectors" in counterexample) return counterexample.vectors;
  const { old, new: recent } = counterexample.evaluations;
  const areSame = Object.entries(recent.inputs).every(
    ([name, value]) => old.inputs[name] === value,
  );
  return {
    inputs: old.inputs,
    as: old.as,
    old: old.outcome,
    new: areSame ? recent.outcome : { ...recent.outcome, inputs: recent.inputs },
  };
}

const placeJson = (span: Span | undefined): ResultJson["places"]["old"] =>
  span && { file: span.source.name, line: positionOf(span).line };

/** Results as `--json` gives them. */
export function diffJson(results: readonly Result[]): { results: ResultJson[] } {
  const some = <T>(items: readonly T[] = []): readonly T[] | undefined =>
    items.length > 0 ? items : undefined;
  return {
    results: results.map((result) => {
      const { name, kind, verdict, method, bound, side, assuming, spans } = result;
      const [counterexample, ...further] = (result.counterexamples ?? []).map(counterexampleJson);
      return {
        name,
        kind,
        verdict,
        method,
        bound,
        side,
        assuming,
        counterexample,
        further: some(further),
        diagnostics: some(result.diagnostics?.map(diagnosticJson)),
        notes: some(result.notes),
        edits: some(result.edits),
        places: both((each) => placeJson(spans[each])),
      };
    }),
  };
}
