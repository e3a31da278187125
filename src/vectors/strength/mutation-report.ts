import type { Coverage } from "../../search/coverage.js";
import { positionOf } from "../../text/source.js";
import { positionsReaching } from "../../mutate/tester.js";
import { mutatedSnippet } from "../../mutate/mutants.js";
import type { Proof } from "./prover.js";
import type { Scope } from "./scope.js";

export interface Survivor {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The line as it is, and with the fault. */
  readonly code: string;
  readonly mutant: string;
  readonly status: "survived" | "not-reached" | "equivalent" | "equivalent-unprefixed";
}

export interface MutationReport {
  readonly total: number;
  readonly caught: number;
  /** Proved to give the same results on every case that could be a vector. */
  readonly equivalent: number;
  readonly files: readonly {
    readonly file: string;
    readonly total: number;
    readonly caught: number;
  }[];
  /** Every mutant that was not caught, the equivalent ones too. */
  readonly survivors: readonly Survivor[];
}

/** `proofs` are of the mutants that were not caught, by their positions. */
export function reportMutation(
  { mutants }: Scope,
  coverage: Coverage,
  caught: ReadonlySet<number>,
  proofs: ReadonlyMap<number, Proof>,
): MutationReport {
  const survivors: Survivor[] = [];
  for (const [position, mutant] of mutants.entries()) {
    if (caught.has(position)) continue;
    const proof = proofs.get(position) ?? "none";
    const isReached = positionsReaching(coverage, mutant).some((at) => coverage.counts[at]);
    const { lines } = mutatedSnippet(mutant);
    const at = lines.findIndex((line, number) => line !== mutant.snippet.lines[number]);
    const unproved = isReached ? "survived" : "not-reached";
    survivors.push({
      file: mutant.span.source.name,
      ...positionOf(mutant.span),
      code: mutant.snippet.lines[at]?.text.trim() ?? "",
      mutant: lines[at]?.text.trim() ?? "",
      status: (
        { proved: "equivalent", unprefixed: "equivalent-unprefixed", none: unproved } as const
      )[proof],
    });
  }
  survivors.sort((one, other) =>
    one.file === other.file ? one.line - other.line : one.file < other.file ? -1 : 1,
  );
  const equivalent = survivors.filter(({ status }) => status === "equivalent").length;
  const names = mutants.map(({ span }) => span.source.name);
  const files = [...new Set(names)].toSorted().map((file) => ({
    file,
    total: names.filter((name) => name === file).length,
    caught: [...caught].filter((at) => names[at] === file).length,
  }));
  return { total: mutants.length, caught: caught.size, equivalent, files, survivors };
}
