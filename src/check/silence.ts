import { linesOf, positionOf, type Source, type Span } from "../text/source.js";
import { warning, type Finding } from "./finding.js";

/** `# msb0-ignore code, code: reason`, in any of the comments that a page or a spec can hold. */
const IGNORE =
  /(#|\/\/|<!--)\s*msb0-ignore\b:?[ \t]*([a-z][a-z-]*[a-z](?:[ \t]*,[ \t]*[a-z][a-z-]*[a-z])*)?/;

interface Ignore {
  readonly span: Span;
  readonly code: string;
  /** The line whose finding it silences. */
  readonly line: number;
}

/** After code, a comment is about its own line. Alone, it is about the next line that is no comment. */
function ignoresIn(source: Source): Ignore[] {
  if (!source.text.includes("msb0-ignore")) return [];
  const lines = linesOf(source);
  return lines.flatMap(({ text, start }, at) => {
    const found = IGNORE.exec(text);
    const lead = text.slice(0, found?.index);
    // Inside backticks, the prose is only talking about such a comment.
    if (!found || lead.split("`").length % 2 === 0) return [];
    let target = at;
    const isAside = (line: string | undefined): boolean =>
      line !== undefined &&
      (/^\s*(```.*|~~~.*)?$/.test(line) || IGNORE.exec(line.trimStart())?.index === 0);
    while (isAside(lines[target]?.text)) target++;
    const span = {
      source,
      start: start + found.index,
      end: start + found.index + found[0].trimEnd().length,
    };
    return (found[2] ?? "")
      .split(",")
      .map((code) => ({ span, code: code.trim(), line: target + 1 }));
  });
}

/** The findings that no comment silences, and the comments that silence nothing. */
export function silence(findings: readonly Finding[], sources: readonly Source[]): Finding[] {
  const ignores = sources.flatMap(ignoresIn);
  const used = new Set<Ignore>();
  const kept = findings.filter(({ code, span }) => {
    const ignore =
      span &&
      ignores.find(
        (each) =>
          each.code === code &&
          each.span.source === span.source &&
          each.line === positionOf(span).line,
      );
    if (ignore) used.add(ignore);
    return !ignore;
  });
  const idle = ignores
    .filter((ignore) => !used.has(ignore))
    .map(({ span, code, line }) =>
      warning(
        "unused-ignore",
        code
          ? `line ${line} has no ${code} to ignore`
          : "msb0-ignore needs the code of the finding to ignore",
        span,
      ),
    );
  return [...kept, ...idle];
}
