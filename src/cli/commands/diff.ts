import { diff, type DiffOptions } from "../../api/diff.js";
import { both, otherThan, SIDES, type Pair } from "../../text/pair.js";
import { diffJson } from "../../diff/report/json.js";
import { formatMarkdown } from "../../diff/report/markdown.js";
import { echoesIn, sectioner, summaryOf } from "../../diff/report/text.js";
import { isFailure, type Result } from "../../diff/result.js";
import type { Side } from "../../diff/side.js";
import { Z3Solver } from "../../solver/z3.js";
import { fail, type Diagnostic } from "../../text/diagnostic.js";
import { printable } from "../../text/printable.js";
import { textOf } from "../../text/source.js";
import { printJson, type CommonOptions, specFor } from "../common.js";
import { isPastLimit, report } from "../report.js";
import type { Terminal } from "../terminal.js";
import { loadSides } from "../../node/diff-sides.js";

export interface DiffCommandOptions extends CommonOptions, DiffOptions {
  readonly strict?: boolean;
  readonly format?: "text" | "markdown";
}

/** A run that ends sooner than this shows no progress. */
const QUIET_MILLISECONDS = 700;
const BAR = 24;
const CLEAR_LINE = "\r\u001b[K";

export async function diffCommand(
  names: readonly string[],
  options: DiffCommandOptions,
  terminal: Terminal,
): Promise<number> {
  const [old, recent, extra] = names;
  if (old === undefined || recent === undefined || extra !== undefined)
    fail(
      "usage",
      "diff takes two sides, OLD and NEW",
      undefined,
      "as in msb0 diff old.md new.md, or msb0 diff HEAD~:docs HEAD:docs",
    );
  const { json, format = "text", strict = false } = options;
  if (json && format !== "text")
    fail("usage", `--json and --format ${format} cannot both be given`);
  const loaded = loadSides({ old, new: recent }, options, (choice) =>
    specFor({ ...options, ...choice }, terminal),
  );
  report(terminal, unsharedWarnings(loaded));

  const [started, hasBar] = [Date.now(), terminal.isInteractive];
  const onProgress = (name: string, done: number, total: number): void => {
    if (!hasBar || Date.now() - started < QUIET_MILLISECONDS) return;
    const bar = "#".repeat(Math.floor((BAR * done) / total)).padEnd(BAR, ".");
    terminal.err(`${CLEAR_LINE}[${bar}] ${done}/${total} ${printable(name).slice(0, 40)}`);
  };
  const loadings = both((side) => loaded[side].loading);
  const [isLive, sectionOf] = [!json && format === "text", sectioner(loadings)];
  const onResult = (result: Result): void => {
    const section = isLive ? sectionOf(result) : "";
    if (section && hasBar) terminal.err(CLEAR_LINE);
    if (section) terminal.out(section);
  };
  let results;
  try {
    results = await diff(
      loaded,
      { ...options, thorough: strict || options.thorough },
      new Z3Solver(),
      { onResult, onProgress },
    );
  } finally {
    if (hasBar) terminal.err(CLEAR_LINE);
  }
  if (json) printJson(terminal, diffJson(results));
  else
    terminal.out(
      isLive ? `${echoesIn(results)}${summaryOf(results)}\n` : formatMarkdown(results, loadings),
    );
  if (isPastLimit(results.flatMap(({ diagnostics = [] }) => diagnostics))) return 2;
  return isFailure(results, strict) ? 1 : 0;
}

/** What is amiss with both sides alike, such as a link that finds no block, is for `check` to say. */
function unsharedWarnings(sides: Pair<Side>): Diagnostic[] {
  const gist = ({ code, message, span }: Diagnostic): string =>
    [code, message.split(/\W/)[0], span && textOf(span)].join(" ");
  return SIDES.flatMap((side) => {
    const others = new Set(sides[otherThan(side)].messages.map(gist));
    return sides[side].messages.filter(
      (each) => each.severity === "warning" && !others.has(gist(each)),
    );
  });
}
