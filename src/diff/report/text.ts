import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { printable } from "../../text/printable.js";
import { placeOf, textOf } from "../../text/source.js";
import { SIDES, type Pair } from "../../text/pair.js";
import type { Counterexample, Result, Verdict } from "../result.js";
import { replayCommand, type Loading } from "./replay.js";

/** Lines of one kind beyond these are counted and not shown. `--json` has them all. */
const MOST = { differences: 8, edits: 12, diagnostics: 3 };

/** The gravest first. */
const VERDICTS: readonly Verdict[] = [
  "different",
  "invalid",
  "unproven",
  "not-compared",
  "added",
  "removed",
  "equivalent",
];

function atMost(lines: readonly string[], most: number): string[] {
  return lines.length > most
    ? [...lines.slice(0, most), `and ${lines.length - most} more`]
    : [...lines];
}

/** The results worth a line, the gravest first. */
export function shownOf(results: readonly Result[]): Result[] {
  return results
    .filter(({ isUntouched, isEcho }) => !isUntouched && !isEcho)
    .toSorted((one, other) => VERDICTS.indexOf(one.verdict) - VERDICTS.indexOf(other.verdict));
}

export function verdictOf({ verdict, method, side, bound, assuming }: Result): string {
  const faulty = side === "both" ? "both sides" : `${side} side`;
  const detail =
    verdict === "equivalent"
      ? method
      : verdict === "invalid"
        ? faulty
        : bound === undefined
          ? undefined
          : `proved up to ${bound}`;
  return printable(
    `${verdict}${detail === undefined ? "" : ` (${detail})`}${assuming === undefined ? "" : `, assuming ${assuming}`}`,
  );
}

export function summaryOf(results: readonly Result[]): string {
  const shown = results.filter(({ isUntouched }) => !isUntouched);
  const counts = [
    ...VERDICTS.map(
      (verdict) => [shown.filter((each) => each.verdict === verdict).length, verdict] as const,
    ),
    [results.length - shown.length, "unchanged"] as const,
  ];
  const parts = counts.filter(([count]) => count > 0).map((part) => part.join(" "));
  return parts.join(", ") || "nothing has changed";
}

/** A line to go above the summary, if that counts results that were not shown. */
export function echoesIn(results: readonly Result[]): string {
  const { length } = results.filter(({ isEcho, isUntouched }) => isEcho && !isUntouched);
  return length > 0
    ? `the counts take in ${length} more, shown under ${length > 1 ? "their causes" : "its cause"}\n`
    : "";
}

export function counterexampleLines(
  counterexample: Counterexample,
  loadings: Pair<Loading> | undefined,
): string[] {
  const { program, inputs, differences, errors, parting } = counterexample;
  const given = Object.entries(inputs).map((entry) => entry.join("="));
  const start = given.length > 0 ? `with ${given.join(" ")}` : "with every input zero";
  const width = Math.max(...differences.map(({ key }) => key.length));
  const rows = differences.map(
    ({ key, old, new: recent }) => `${key.padEnd(width)}   old ${old}   new ${recent}`,
  );
  const failures = SIDES.flatMap((side) => errors[side] ?? []);
  const partings = SIDES.flatMap((side) => {
    const { span, effect } = parting?.[side] ?? {};
    if (!span) return [];
    const code = textOf(span).replace(/\s+/g, " ");
    return `  ${side} ${placeOf(span)}   ${code}${effect ? `   => ${effect}` : ""}`;
  });
  return [
    program === undefined ? start : `${program}   ${start}`,
    ...(counterexample.isContrived ? ["a program comes to this state only by setting it"] : []),
    ...atMost(rows, MOST.differences),
    ...failures.flatMap((error) => formatDiagnostic(error).split("\n")),
    ...(failures.length === 0 && partings.length > 0 ? ["first parts at", ...partings] : []),
    ...(loadings
      ? [
          "replay",
          ...SIDES.map((side) => `  ${side} ${replayCommand(counterexample, side, loadings)}`),
        ]
      : []),
  ];
}

/** What stands under each result's name. A counterexample that two share is written out once. */
export function detailer(loadings?: Pair<Loading>): (result: Result) => string[] {
  const told = new Map<Counterexample, string>();
  return ({
    name,
    kind,
    spans,
    counterexamples = [],
    diagnostics = [],
    notes = [],
    edits = [],
  }) => {
    const isNamed = kind === "instruction" || kind === "function";
    const places = SIDES.flatMap((side) =>
      spans[side] && !isNamed ? `${side} ${placeOf(spans[side])}` : [],
    );
    const faults = diagnostics.slice(0, MOST.diagnostics).map(formatDiagnostic);
    const earlier = new Set(counterexamples.flatMap((each) => told.get(each) ?? []));
    const own = counterexamples.filter((each) => !told.has(each));
    for (const each of own) told.set(each, name);
    return [
      ...(places.length > 0 ? [places.join("   ")] : []),
      ...faults.flatMap((text) => text.split("\n")),
      ...(diagnostics.length > faults.length
        ? [`and ${diagnostics.length - faults.length} more errors`]
        : []),
      ...own.flatMap((each, at) => {
        const errors = diagnostics.length > 0 ? { old: undefined, new: undefined } : each.errors;
        const parting = diagnostics.length > 0 && each.errors !== errors ? undefined : each.parting;
        return [
          ...(at > 0 ? [""] : []),
          ...counterexampleLines({ ...each, errors, parting }, loadings),
        ];
      }),
      ...[...earlier].map((other) => `shown under ${other}`),
      ...atMost(edits, MOST.edits),
      ...notes,
    ].map(printable);
  };
}

/** Gives each result as a terminal shows it, in the order in which they come. Without `loadings` there are no commands to replay. */
export function sectioner(loadings?: Pair<Loading>): (result: Result) => string {
  const detailsOf = detailer(loadings);
  return (result) => {
    if (result.isUntouched || result.isEcho) return "";
    const details = detailsOf(result).map((line) => (line ? `  ${line}\n` : "\n"));
    return `${printable(result.name)}  ${verdictOf(result)}\n${details.join("")}${details.length > 1 ? "\n" : ""}`;
  };
}
