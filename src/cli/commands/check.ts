import { existsSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { applyBaseline, formatBaseline } from "../../check/baseline.js";
import { check, isPseudocodeFile, type Checked, type Finding } from "../../check/check.js";
import { formatAnnotation } from "../../check/report/github.js";
import { checkJson } from "../../check/report/json.js";
import { sarifOf } from "../../check/report/sarif.js";
import { bundledSources, bundledSpec } from "../../node/bundled.js";
import { filesUnder, isFolder, readSource, writeWhole } from "../../node/files.js";
import { specSources } from "../../node/load-spec.js";
import { EMPTY_SPEC, isPage, isTable, layer } from "../../spec/layer.js";
import type { Body } from "../../spec/model.js";
import { attempt, fail, type Diagnostic } from "../../text/diagnostic.js";
import { formatDiagnostic } from "../../text/format-diagnostic.js";
import { count } from "../../text/numbers.js";
import { printable } from "../../text/printable.js";
import { placeOf, type Source } from "../../text/source.js";
import { examplesOf, verifyAll } from "../../vectors/verify.js";
import { workedExamples } from "../../vectors/worked.js";
import { printJson, report, type CommonOptions } from "../common.js";
import { isPastLimit } from "../report.js";
import type { Terminal } from "../terminal.js";

export interface CheckOptions extends CommonOptions {
  readonly format?: "text" | "github" | "sarif";
  readonly strict?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  readonly watch?: boolean;
}

/** How often `--watch` looks at the files, in milliseconds. */
const WATCH_INTERVAL = 200;

export function checkCommand(
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
): number | Promise<number> {
  const { json, format = "text", baseline, updateBaseline, watch } = options;
  if (json && format !== "text")
    fail("usage", `--json and --format ${format} cannot both be given`);
  if (updateBaseline && baseline === undefined)
    fail("usage", "--update-baseline needs --baseline FILE");
  if (!watch) return checkOnce(paths, options, terminal).status;
  if (json || format === "sarif" || updateBaseline || paths.includes("-"))
    fail("usage", "--watch goes with none of --json, --format sarif, --update-baseline and -");
  if (paths.length === 0 && !options.spec)
    fail("usage", "--watch needs a file or a folder to watch");
  return watchFiles(paths, options, terminal);
}

/** With no path, the `--spec` files are checked, and with none of those the bundled specs. */
function load(
  paths: readonly string[],
  { spec: specs = [], bundled }: CheckOptions,
  terminal: Terminal,
): Checked & { sources: Source[] } {
  if (paths.length === 0 && specs.length === 0) {
    if (!bundled)
      fail("usage", "there is nothing to check", undefined, "name a page, a YAML file or a folder");
    const sources = bundledSources();
    return { ...check(EMPTY_SPEC, sources), sources };
  }
  const [under, named] = paths.length > 0 ? [specs, paths] : [[], specs];
  const sources = [
    ...new Map(
      named
        .flatMap((path) => (isPseudocodeFile(path) ? [readSource(path)] : specSources(path)))
        .map((source) => [resolve(source.name), source]),
    ).values(),
  ];
  const isChecked = ({ name }: Source): boolean =>
    sources.some((source) => resolve(source.name) === resolve(name));
  const layers = under.map((path) => specSources(path).filter((source) => !isChecked(source)));
  const given = [...layers.flat(), ...sources];
  let beneath = bundled ? bundledSpec() : EMPTY_SPEC;
  for (const files of layers) {
    const { spec, messages } = layer(beneath, files, given);
    report(
      terminal,
      messages.filter(({ severity }) => severity === "error"),
    );
    beneath = spec;
  }
  return { ...check(beneath, sources, given), sources };
}

function checkOnce(
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
): { status: number; checked: Checked; sources: Source[] } {
  const { sources, ...checked } = load(paths, options, terminal);
  const findings =
    options.baseline === undefined
      ? checked.diagnostics
      : withBaseline(checked.diagnostics, sources, options.baseline, options, terminal);
  const tally = (severity: Finding["severity"]): number =>
    findings.filter((finding) => finding.severity === severity).length;
  if (options.json) printJson(terminal, checkJson(findings, checked.blocks));
  else if (options.format === "sarif") printJson(terminal, sarifOf(findings));
  else if (options.format === "github")
    for (const finding of findings) terminal.out(`${formatAnnotation(finding)}\n`);
  else {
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
  return { status: isPastLimit(findings) ? 2 : hasFault ? 1 : 0, checked, sources };
}

function formatFinding(finding: Finding): string {
  const { fix, hints = [] } = finding;
  return formatDiagnostic(fix && hints.length === 0 ? { ...finding, hints: [fix.title] } : finding);
}

function withBaseline(
  findings: readonly Finding[],
  sources: readonly Source[],
  path: string,
  { updateBaseline }: CheckOptions,
  terminal: Terminal,
): readonly Finding[] {
  // Files are named from the baseline's folder, so that it serves from any working directory.
  const folder = dirname(resolve(path));
  const nameOf = (source: Source): string =>
    existsSync(source.name)
      ? relative(folder, resolve(source.name)).replaceAll("\\", "/")
      : source.name;
  const names = new Set([
    ...sources.map(nameOf),
    ...findings.map(({ span }) => (span ? nameOf(span.source) : "")),
  ]);
  const covers = (file: string): boolean => names.has(file) || !existsSync(resolve(folder, file));
  if (!updateBaseline) return applyBaseline(findings, readSource(path), nameOf, covers);
  writeWhole(
    path,
    formatBaseline(findings, nameOf, existsSync(path) ? readSource(path) : undefined, covers),
  );
  terminal.err(`${path} now lists ${count(findings.length, "finding")} for these files\n`);
  return [];
}

/** Polls, because editors replace files in ways that the system's watchers miss. */
async function watchFiles(
  paths: readonly string[],
  options: CheckOptions,
  terminal: Terminal,
): Promise<never> {
  const watched = [
    ...paths,
    ...(options.spec ?? []),
    ...(options.baseline === undefined ? [] : [options.baseline]),
  ];
  const stampOf = (path: string): string => {
    const { mtimeMs, ctimeMs, size } = statSync(path, { throwIfNoEntry: false }) ?? {};
    return `${path} ${mtimeMs} ${ctimeMs} ${size}`;
  };
  const stamp = (): string =>
    watched
      .flatMap(
        (path) =>
          attempt([], () => (isFolder(path) ? filesUnder(path) : [path]).map(stampOf)) ?? [],
      )
      .join("\n");
  const round = (): void => {
    const { checked, sources } = checkOnce(paths, options, terminal);
    runExamples(checked, sources, terminal);
  };
  let seen = stamp();
  round();
  for (;;) {
    terminal.err("watching for changes\n");
    while (stamp() === seen) await sleep(WATCH_INTERVAL);
    seen = stamp();
    if (terminal.isInteractive) terminal.err("\u001bc");
    const faults: Diagnostic[] = [];
    attempt(faults, round);
    report(terminal, faults);
  }
}

/** The pages' worked examples, and those of each instruction that the sources define; of all, if they define a function. */
function runExamples({ spec }: Checked, sources: readonly Source[], terminal: Terminal): void {
  const isChanged = ({ body }: { body: Body }): boolean =>
    [body.code, ...body.takeovers.map(({ block }) => block)].some(({ span }) =>
      sources.includes(span.source),
    );
  const isAll = [...spec.functions.values()].some(isChanged);
  const instructions = new Map(
    [...spec.instructions].filter(
      ([, instruction]) =>
        isAll ||
        isChanged(instruction) ||
        instruction.examples.some(({ span }) => sources.includes(span.source)),
    ),
  );
  const worked = sources
    .filter(({ name }) => isPage(name))
    .flatMap((page) => workedExamples(spec, page));
  const { total, passed, failures } = verifyAll(spec, [
    ...examplesOf({ ...spec, instructions }),
    ...worked,
  ]);
  for (const { name, span, mismatches, diagnostics } of failures) {
    const wrong = mismatches.map(
      ({ key, expected, actual }) => `${key} is ${actual}, not ${expected}`,
    );
    const why = [...wrong, ...diagnostics.map(({ message }) => message)].join("; ");
    terminal.out(`${printable(`FAIL ${name}${span ? ` (${placeOf(span)})` : ""}: ${why}`)}\n`);
  }
  if (total > 0) terminal.out(`${passed} of ${count(total, "example")} passed\n`);
}
