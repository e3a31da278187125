import { count } from "../../text/numbers.js";
import type { CoverageReport, Missed, Ratio } from "./coverage-report.js";
import type { MutationReport, Survivor } from "./mutation-report.js";

/** More than this many are counted and not shown. `--json` has them all. */
const MOST_SHOWN = 100;

const WAYS: Record<Missed["way"], string> = {
  run: "never run",
  true: "never true",
  false: "never false",
  case: "never chosen",
  none: "always matched",
};

const REMARKS: Record<Missed["status"] | Survivor["status"], string> = {
  missed: "",
  "left-out": ", but for cases that are left out",
  unreachable: ", proved unreachable",
  "unreachable-unprefixed": ", proved unreachable without a prefix",
  survived: "survived",
  "not-reached": "not reached",
  equivalent: "proved equivalent",
  "equivalent-unprefixed": "proved equivalent without a prefix",
};

function shown(entries: readonly string[]): string[] {
  const more = entries.length - MOST_SHOWN;
  return [
    ...entries.slice(0, MOST_SHOWN),
    ...(more > 0 ? [`  and ${more} more, which --json lists`] : []),
  ];
}

const sum = (ratios: readonly Ratio[]): Ratio => ({
  reached: ratios.reduce((total, { reached }) => total + reached, 0),
  total: ratios.reduce((all, { total }) => all + total, 0),
});

/** A choice that never ran is one gap and not two, and an arm on its line goes without saying. */
function byLine(missed: readonly Missed[]): Missed[] {
  return missed.flatMap((gap, at) => {
    const [before, after] = [missed[at - 1], missed[at + 1]].map((other) =>
      other?.file === gap.file && other.line === gap.line && other.status === gap.status
        ? other
        : undefined,
    );
    if (before && (gap.way === "run" || before.code === gap.code)) return [];
    return [after?.code === gap.code ? { ...gap, way: "run" } : gap];
  });
}

export function formatCoverage({ files, missed }: CoverageReport): string {
  const whole = {
    file: "in all",
    lines: sum(files.map(({ lines }) => lines)),
    branches: sum(files.map(({ branches }) => branches)),
  };
  const cell = ({ reached, total }: Ratio): string => `${reached}/${total}`.padStart(11);
  const rows = [...files, ...(files.length > 1 ? [whole] : [])];
  const gaps = byLine(missed).map(
    ({ file, line, code, way, status }) =>
      `  ${file}:${line}  ${WAYS[way]}${REMARKS[status]}:  ${code}`,
  );
  return [
    `${"lines".padStart(11)}${"branches".padStart(11)}`,
    ...rows.map(({ file, lines, branches }) => `${cell(lines)}${cell(branches)}  ${file}`),
    ...(gaps.length > 0 ? ["not reached:", ...shown(gaps)] : []),
    "",
  ].join("\n");
}

export function formatMutation({ total, caught, equivalent, survivors }: MutationReport): string {
  const open = total - equivalent;
  // Rounded down, so that 100% means all.
  const share = open === 0 ? "" : ` (${(Math.floor((1000 * caught) / open) / 10).toFixed(1)}%)`;
  const entries = survivors
    .filter(({ status }) => status !== "equivalent")
    .map(
      ({ file, line, code, mutant, status }) =>
        `  ${file}:${line}  ${REMARKS[status]}\n    - ${code}\n    + ${mutant}`,
    );
  const proved = equivalent > 0 ? `, and proved ${equivalent} more equivalent` : "";
  const partly = survivors.filter(({ status }) => status === "equivalent-unprefixed").length;
  return [
    `caught ${caught} of ${count(open, "mutant")}${share}${proved}`,
    ...(partly > 0
      ? [`of the ${open - caught} left, no unprefixed vector could catch ${partly}`]
      : []),
    ...shown(entries),
    "",
  ].join("\n");
}
