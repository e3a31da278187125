import { check, type CheckResult } from "../../api/check.js";
import { oneForEachCause } from "../../check/causes.js";
import type { Finding } from "../../check/finding.js";
import { formatAnnotation } from "../../check/report/github.js";
import { checkJson } from "../../check/report/json.js";
import { sarifOf } from "../../check/report/sarif.js";
import { checkInputs } from "../../node/check-inputs.js";
import { ROOT } from "../../node/package.js";
import { isTable } from "../../spec/file-kinds.js";
import { fail } from "../../text/diagnostic.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import { placeOf } from "../../text/source.js";
import { printJson, type CommonOptions } from "../common.js";
import { isPastLimit, report } from "../report.js";
import type { Terminal } from "../terminal.js";
import { beyondBaseline, writeBaseline } from "./check-baseline.js";
import { watchFiles } from "./check-watch.js";

export interface CheckOptions extends CommonOptions {
  readonly format?: "text" | "github" | "sarif";
  readonly strict?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly watch?: boolean;
  readonly verbose?: boolean;
}

export async function checkCommand(
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
): Promise<number> {
  const { json, format = "text", baseline, updateBaseline, watch } = options;
  if (json && format !== "text")
    fail("usage", `--json and --format ${format} cannot both be given`);
  if (options.verbose && format !== "text")
    fail("usage", `--verbose and --format ${format} cannot both be given`);
  if (updateBaseline && baseline === undefined)
    fail("usage", "--update-baseline needs --baseline FILE");
  if (!watch) {
    const loaded = load(paths, options, terminal);
    if (updateBaseline && baseline !== undefined) {
      await writeBaseline(baseline, loaded.atEachPlace, loaded.sources);
      terminal.err(
        `${baseline} now lists ${count(loaded.atEachPlace.length, "finding")} for these files\n`,
      );
    }
    return print(loaded, options, terminal);
  }
  if (json || format === "sarif" || updateBaseline || paths.includes("-"))
    fail("usage", "--watch goes with none of --json, --format sarif, --update-baseline and -");
  if (paths.length === 0 && !options.spec)
    fail("usage", "--watch needs a file or a folder to watch");
  const checkOnce = (): CheckResult => {
    const loaded = load(paths, options, terminal);
    print(loaded, options, terminal);
    return loaded;
  };
  return watchFiles([paths, options.spec ?? [], baseline ?? []].flat(), checkOnce, terminal);
}

function load(paths: readonly string[], options: CheckOptions, terminal: Terminal): CheckResult {
  const checked = check(checkInputs(paths, options));
  report(terminal, checked.faultsBeneath);
  return checked;
}

/** Gives the exit status. */
function print(
  { diagnostics, atEachPlace, blocks, tables, sources }: CheckResult,
  options: CheckOptions,
  terminal: Terminal,
): number {
  const findings =
    options.baseline === undefined
      ? diagnostics
      : options.updateBaseline
        ? []
        : oneForEachCause(beyondBaseline(options.baseline, atEachPlace, sources));
  const tally = (severity: Finding["severity"]): number =>
    findings.filter((finding) => finding.severity === severity).length;
  if (options.json) printJson(terminal, checkJson(findings, { blocks, tables }));
  else if (options.format === "sarif") printJson(terminal, sarifOf(findings, ROOT));
  else if (options.format === "github")
    for (const finding of findings) terminal.out(`${formatAnnotation(finding)}\n`);
  else {
    if (options.verbose) terminal.out(formatUses({ blocks, tables, sources }));
    for (const finding of findings) terminal.out(`${formatFinding(finding)}\n\n`);
    const found = (["error", "warning", "note"] as const)
      .filter(tally)
      .map((severity) => count(tally(severity), severity));
    const files = count(sources.filter(({ name }) => !isTable(name)).length, "file");
    terminal.out(
      `${found.join(", ") || (options.baseline === undefined ? "no findings" : "no new findings")} in ${files}\n`,
    );
  }
  const hasFault = tally("error") > 0 || (options.strict && tally("warning") > 0);
  return isPastLimit(findings) ? 2 : hasFault ? 1 : 0;
}

function formatUses({
  blocks,
  tables,
  sources,
}: Pick<CheckResult, "blocks" | "tables" | "sources">): string {
  const parts = [
    ...blocks.map((block) => ({ ...block, what: "block" })),
    ...tables.map((table) => ({ ...table, what: "table" })),
  ];
  const lines = sources.flatMap((source) =>
    parts
      .filter(({ span }) => span.source === source)
      .toSorted((one, other) => one.span.start - other.span.start)
      .map(({ span, what, use }) => `${placeOf(span)}  ${what}  ${use}\n`),
  );
  return lines.length > 0 ? `${lines.join("")}\n` : "";
}

function formatFinding(finding: Finding): string {
  const { fix, hints = [] } = finding;
  return formatDiagnostic(fix && hints.length === 0 ? { ...finding, hints: [fix.title] } : finding);
}
