// A block that nothing runs is often an illustration, which leaves things to its prose.
import type { Spec } from "../../spec/model.js";
import { C_FUNCTION } from "../../spec/page/undefined-names.js";
import { textOf } from "../../text/source.js";
import type { Finding } from "../finding.js";
import type { Unit } from "../unit.js";

/** A function with this many unknown names has not slipped: it was never meant to run. */
const MANY = 3;

/** The findings of a unit that nothing runs, apart from the names that it leaves to its prose. */
export function inSketch(
  findings: readonly Finding[],
  { role }: Unit,
): { kept: Finding[]; open: string[] } {
  // A line that cannot be read may be the one that tells which sign the block assigns with.
  const isBroken = findings.some(({ code }) => code === "syntax");
  const kept = findings.filter(
    (each) => !isAtGap(each) && !(isBroken && each.code === "assignment-sign"),
  );
  const unknown = kept.filter(({ code, fix }) => code === "unknown-name" && !fix);
  if (role !== "function" || unknown.length < MANY) return { kept, open: [] };
  return {
    kept: kept.filter((each) => !unknown.includes(each)),
    open: unknown.flatMap(({ span }) => (span ? textOf(span) : [])),
  };
}

/** The page has been told that its functions in C do not run, so their syntax is no news. */
export function isAtCFunction({ code, span }: Finding, { leftOut }: Spec): boolean {
  if (code !== "syntax" || !span) return false;
  const { text } = span.source;
  return (
    C_FUNCTION.test(text.slice(text.lastIndexOf("\n", span.start) + 1, span.end)) &&
    leftOut.some(({ why }) => why.code === "defines-nothing" && why.span?.source === span.source)
  );
}

/** Dots inside a line leave something out, as a line of dots does. */
function isAtGap({ code, span }: Finding): boolean {
  return (
    code === "syntax" && !!span && /^(\.\.\.|…)/.test(textOf({ ...span, end: span.start + 3 }))
  );
}

/** A missing function may be one that the page inlines from a file, as it may many others. */
export function withInlining(finding: Finding): Finding {
  const { code, span } = finding;
  if (code !== "unknown-name" || !span || !span.source.text.includes(`/${textOf(span)}.`))
    return finding;
  const isInlined = span.source.text
    .split("[[!inline")
    .slice(1)
    .some((rest) => rest.slice(0, rest.indexOf("]]")).includes(`/${textOf(span)}.`));
  const reason = "msb0 does not read the file that the page inlines: put its def in the page";
  return isInlined ? { ...finding, reason, hints: [reason], fix: undefined } : finding;
}
