// What an edit changed, as `msb0 diff` finds it.
import { diff } from "../api/diff.js";
import { both, SIDES } from "../text/pair.js";
import { detailer, shownOf, summaryOf, verdictOf } from "../diff/report/text.js";
import type { Counterexample, Difference, Verdict } from "../diff/result.js";
import type { Side } from "../diff/side.js";
import type { Solver } from "../solver/solver.js";
import { layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { textOf } from "../text/source.js";
import { readVector } from "../vectors/vector.js";
import { scenarioOf } from "./scenario.js";
import type { Session } from "./session.js";
import type { Scenario, WorkFile } from "./work.js";

export interface ShownCounterexample {
  readonly given: string;
  readonly differences: readonly Difference[];
  /** The first statement at which the runs part, on each side, or the error that ended one. */
  readonly partings: readonly { readonly side: "old" | "new"; readonly text: string }[];
  /** Absent if it is a bare block, which no instruction runs. */
  readonly scenario?: Scenario;
}

export interface ShownResult {
  readonly name: string;
  readonly verdict: Verdict;
  readonly label: string;
  readonly counterexamples: readonly ShownCounterexample[];
  readonly details: readonly string[];
}

export interface Compared {
  readonly hasSolver: boolean;
  readonly summary: string;
  readonly results: readonly ShownResult[];
}

export async function compareWithOriginals(
  session: Session,
  files: readonly WorkFile[],
  solver?: Solver,
): Promise<Compared> {
  const sides = both((side): Side => {
    const sources = files.map(({ name, text, original }) => ({
      name,
      text: side === "old" ? original : text,
    }));
    const byName = new Map(sources.map((source) => [source.name, source]));
    const { spec, steps } = session.lay(sources, layer);
    const messages = steps.flatMap((step) => step.messages);
    return { spec: session.onCore(spec), files: byName, messages };
  });
  const results = await diff(sides, {}, solver, { isBeneathCompared: true });
  return {
    hasSolver: solver !== undefined,
    summary: summaryOf(results),
    results: shownOf(results).map((result) => ({
      name: result.name,
      verdict: result.verdict,
      label: verdictOf(result),
      counterexamples: (result.counterexamples ?? []).map((each) =>
        shownCounterexample(sides.new.spec, each),
      ),
      details: detailer()({ ...result, counterexamples: [] }),
    })),
  };
}

function shownCounterexample(spec: Spec, counterexample: Counterexample): ShownCounterexample {
  const { program, inputs, differences, errors, parting } = counterexample;
  const settings = Object.entries(inputs).map((entry) => entry.join("="));
  const partings = SIDES.flatMap((side) => {
    const { span, effect } = parting?.[side] ?? {};
    const statement = span && `${textOf(span).split("\n")[0]}${effect ? `   ⇒ ${effect}` : ""}`;
    const text = errors[side]?.message ?? statement;
    return text === undefined ? [] : [{ side, text }];
  });
  return {
    given: `${program ?? ""}  with ${settings.join(" ") || "every input zero"}`.trim(),
    differences,
    partings,
    scenario:
      "vectors" in counterexample
        ? attempt([], () => scenarioOf(spec, readVector({ data: counterexample.vectors.new })))
        : undefined,
  };
}
