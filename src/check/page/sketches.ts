// A block that nothing runs is often an illustration, which leaves things to its prose.
import { textOf } from "../../text/source.js";
import { note, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";

/** A function with this many unknown names has not slipped: it was never meant to run. */
const MANY = 3;

/** The findings of a unit that nothing runs, without those that only say that it is a sketch. */
export function inSketch(findings: readonly Finding[], { role, span }: Unit): Finding[] {
  const kept = findings.filter((finding) => !isAtGap(finding));
  const unknown = kept.filter(({ code, fix }) => code === "unknown-name" && !fix);
  if (role !== "function" || unknown.length < MANY) return kept;
  const names = unknown.flatMap((each) => (each.span ? textOf(each.span) : []));
  const message = `this function cannot run: nothing defines ${names.join(", ")}`;
  return [note("unknown-name", message, span), ...kept.filter((each) => !unknown.includes(each))];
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
