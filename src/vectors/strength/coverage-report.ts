import { goalsOf, type Coverage, type Goal, type Way } from "../../search/coverage.js";
import { positionOf, textOf, type Span } from "../../text/source.js";
import type { GoalProof, Prover } from "./prover.js";
import type { Scope } from "./scope.js";

export interface Ratio {
  readonly reached: number;
  readonly total: number;
}

export interface Missed {
  readonly file: string;
  readonly line: number;
  readonly code: string;
  readonly way: Way;
  /** `left-out`: only cases that are not in the set reach it. */
  readonly status: "missed" | "left-out" | "unreachable" | "unreachable-unprefixed";
}

export interface CoverageReport {
  readonly files: readonly {
    readonly file: string;
    readonly lines: Ratio;
    readonly branches: Ratio;
  }[];
  readonly missed: readonly Missed[];
}

interface Counted {
  readonly goal: Goal;
  readonly line: number;
  readonly count: number;
}

/** The goals of each file, in the order of its text. */
function byFile({ goals, counts }: Coverage): [string, Counted[]][] {
  const files = new Map<string, Counted[]>();
  for (const [at, goal] of goals.entries()) {
    const counted = files.get(goal.span.source.name) ?? [];
    counted.push({ goal, line: positionOf(goal.span).line, count: counts[at] ?? 0 });
    files.set(goal.span.source.name, counted);
  }
  for (const counted of files.values())
    counted.sort((one, other) => one.goal.span.start - other.goal.span.start);
  return [...files].toSorted(([one], [other]) => (one < other ? -1 : 1));
}

/** A line has run as often as its busiest statement or choice. */
function lineCounts(counted: readonly Counted[]): Map<number, number> {
  const bySpan = new Map<Span, number>();
  for (const { goal, count } of counted)
    bySpan.set(goal.span, (bySpan.get(goal.span) ?? 0) + count);
  for (const { goal, count } of counted)
    if (goal.choice && goal.choice !== goal.span)
      bySpan.set(goal.choice, (bySpan.get(goal.choice) ?? 0) + count);
  const lines = new Map<number, number>();
  for (const [span, count] of bySpan) {
    const { line } = positionOf(span);
    lines.set(line, Math.max(lines.get(line) ?? 0, count));
  }
  return new Map([...lines].toSorted(([one], [other]) => one - other));
}

const ratioOf = (counts: readonly number[]): Ratio => ({
  reached: counts.filter((count) => count > 0).length,
  total: counts.length,
});

const STATUS = {
  proved: "unreachable",
  unprefixed: "unreachable-unprefixed",
  "left-out": "left-out",
  none: "missed",
} as const;

/** `open` holds the positions of goals that only cases outside the set have met. */
export async function reportCoverage(
  scope: Scope,
  coverage: Coverage,
  open: ReadonlySet<number>,
  prover: Prover,
): Promise<CoverageReport> {
  const leftOut = new Set(coverage.goals.filter((_, at) => open.has(at)));
  const missed = new Set(coverage.missed().filter((goal) => !leftOut.has(goal)));
  const proofs = new Map<Goal, GoalProof>();
  for (const snippet of scope.code.filter((each) => goalsOf(each).some((goal) => missed.has(goal))))
    for (const entry of await prover.unreachable(snippet, coverage, missed)) proofs.set(...entry);
  const files = byFile(coverage);
  return {
    files: files.map(([file, counted]) => ({
      file,
      lines: ratioOf([...lineCounts(counted).values()]),
      branches: ratioOf(counted.filter(({ goal }) => goal.choice).map(({ count }) => count)),
    })),
    missed: files.flatMap(([file, counted]) =>
      counted
        .filter(({ count }) => count === 0)
        .map(({ goal, line }): Missed => {
          const status = leftOut.has(goal) ? "left-out" : STATUS[proofs.get(goal) ?? "none"];
          return { file, line, code: firstLineOf(goal.span), way: goal.way, status };
        }),
    ),
  };
}

function firstLineOf(span: Span): string {
  return textOf(span).split(/\r?\n/)[0] ?? "";
}

/** The tracefile format of LCOV, which genhtml and editors read. */
export function lcovOf(coverage: Coverage, pathOf: (file: string) => string): string {
  const records = byFile(coverage).flatMap(([file, counted]) => {
    const lines = lineCounts(counted);
    const choices = [...new Set(counted.flatMap(({ goal }) => goal.choice ?? []))];
    const branches = choices.flatMap((choice, block) => {
      const ways = counted.filter(({ goal }) => goal.choice === choice);
      const hasRun = ways.some(({ count }) => count > 0);
      return ways.map(({ count }, way) => ({
        count,
        text: `BRDA:${positionOf(choice).line},${block},${way},${hasRun ? count : "-"}`,
      }));
    });
    const [ofBranches, ofLines] = [
      ratioOf(branches.map(({ count }) => count)),
      ratioOf([...lines.values()]),
    ];
    return [
      "TN:",
      `SF:${pathOf(file)}`,
      ...branches.map(({ text }) => text),
      `BRF:${ofBranches.total}`,
      `BRH:${ofBranches.reached}`,
      ...[...lines].map(([line, count]) => `DA:${line},${count}`),
      `LF:${ofLines.total}`,
      `LH:${ofLines.reached}`,
      "end_of_record",
    ];
  });
  return records.map((record) => `${record}\n`).join("");
}
