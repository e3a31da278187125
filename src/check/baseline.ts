import { fail } from "../text/diagnostic.js";
import { groupBy } from "../text/group-by.js";
import { isRecord } from "../text/record.js";
import { linesOf, positionOf, textOf, type Source } from "../text/source.js";
import { warning, type Finding } from "./finding.js";

const FORMAT = 1;

/** A finding by its text and not its line number, so that edits elsewhere leave it known. */
interface Entry {
  readonly file: string;
  readonly code: string;
  /** The marked text, and the line that holds it, both with their blanks evened out. */
  readonly at: string;
  readonly line: string;
}

/** The name under which a baseline knows a checked file. */
export type Naming = (source: Source) => string;

function entryOf({ code, span, message }: Finding, nameOf: Naming): Entry {
  if (!span) return { file: "", code, at: "", line: message };
  const even = (text: string): string => text.replace(/\s+/g, " ").trim().slice(0, 200);
  const line = linesOf(span.source)[positionOf(span).line - 1]?.text ?? "";
  return {
    file: nameOf(span.source),
    code,
    at: even(textOf(span).split("\n")[0] ?? ""),
    line: even(line),
  };
}

const keyOf = ({ file, code, at, line }: Entry): string => JSON.stringify({ file, code, at, line });

function entriesIn(baseline: Source): Entry[] {
  const wrong = (message: string): never =>
    fail(
      "invalid-baseline",
      message,
      { source: baseline, start: 0, end: 1 },
      "--update-baseline writes a new one, if given a file that does not exist",
    );
  let data: unknown;
  try {
    data = JSON.parse(baseline.text);
  } catch {
    wrong("a baseline is a JSON file, and this is not one");
  }
  if (!isRecord(data) || !Array.isArray(data["findings"])) return wrong("this is not a baseline");
  if (data["format"] !== FORMAT) wrong(`this msb0 reads baselines of format ${FORMAT} only`);
  return data["findings"].map((entry: unknown): Entry => {
    const { file, code, at, line } = isRecord(entry) ? entry : wrong("a finding is not an object");
    return typeof file === "string" &&
      typeof code === "string" &&
      typeof at === "string" &&
      typeof line === "string"
      ? { file, code, at, line }
      : wrong("a finding needs a file, a code, an at and a line");
  });
}

/** A baseline of these findings, one to a line. `covers` says which files of the old one it replaces. */
export function formatBaseline(
  findings: readonly Finding[],
  nameOf: Naming,
  old: Source | undefined,
  covers: (file: string) => boolean,
): string {
  const kept = old ? entriesIn(old).filter(({ file }) => !covers(file)) : [];
  const lines = [...kept, ...findings.map((finding) => entryOf(finding, nameOf))].map(keyOf).sort();
  return `{\n  "format": ${FORMAT},\n  "findings": [${lines.map((line) => `\n    ${line}`).join(",")}\n  ]\n}\n`;
}

/** The findings that a baseline lacks, then its entries for covered files that are no longer found. */
export function applyBaseline(
  findings: readonly Finding[],
  baseline: Source,
  nameOf: Naming,
  covers: (file: string) => boolean,
): Finding[] {
  const waiting = new Map(groupBy(entriesIn(baseline), keyOf));
  const fresh = findings.filter((finding) => !waiting.get(keyOf(entryOf(finding, nameOf)))?.pop());
  const stale = [...waiting.values()]
    .flat()
    .filter(({ file }) => covers(file))
    .map((entry) => {
      const at = baseline.text.indexOf(keyOf(entry));
      const span = {
        source: baseline,
        start: Math.max(0, at),
        end: at < 0 ? 1 : at + keyOf(entry).length,
      };
      return warning(
        "stale-baseline",
        `${entry.file} no longer has this ${entry.code}: ${entry.line}`,
        span,
        {
          hints: ["--update-baseline removes the entry"],
        },
      );
    });
  return [...fresh, ...stale];
}
