import type { Diagnostic, DiagnosticCode } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** Edits that mend a finding. They do not overlap, and lie in the finding's file. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export interface Finding extends Diagnostic {
  readonly fix?: Fix;
  /** For a call that fails: the place inside the function where it does. */
  readonly cause?: Span;
  /** Findings with the same one are reported as one, whatever their messages. */
  readonly reason?: string;
}

type Extras = Pick<Finding, "hints" | "related" | "fix">;

const maker =
  (severity: Finding["severity"]) =>
  (code: DiagnosticCode, message: string, span: Span, extras: Extras = {}): Finding => ({
    severity,
    code,
    message,
    span,
    ...extras,
  });

/** The text cannot run, or cannot mean what it says. */
export const fault = maker("error");
/** The text runs, but probably not as its author meant. */
export const warning = maker("warning");
export const note = maker("note");

export function replacement(span: Span, text: string): Fix {
  return { title: `write ${text}`, edits: [{ span, text }] };
}

export function bracketing(span: Span, title: string): Fix {
  const edits = [
    { span: { ...span, end: span.start }, text: "(" },
    { span: { ...span, start: span.end }, text: ")" },
  ];
  return { title, edits };
}

/** The hint and the fix for a misspelt word, if there is a likely spelling. */
export function respelling(span: Span, meant: string | undefined): Extras {
  return meant === undefined
    ? {}
    : { hints: [`did you mean ${meant}?`], fix: replacement(span, meant) };
}

/** The first whole `word` inside a span, or else the span itself. */
export function wordIn(span: Span, word: string): Span {
  const pattern = new RegExp(String.raw`(?<![\w.])${word.replace(/\W/g, "\\$&")}(?!\w)`);
  const at = span.source.text.slice(span.start, span.end).search(pattern);
  return at < 0 ? span : { ...span, start: span.start + at, end: span.start + at + word.length };
}

/** One finding for each mistake: the first of each code at each place, and no echo at a call. */
export function distinct(findings: readonly Finding[]): Finding[] {
  const placeKey = (span: Span | undefined): string => `${span?.source.name}:${span?.start}`;
  const direct = new Set(
    findings.flatMap(({ severity, code, span }) =>
      severity === "error" ? [`${code} ${placeKey(span)}`] : [],
    ),
  );
  const kept = new Map<string, Finding>();
  for (const finding of findings) {
    const { code, span, cause, message, severity } = finding;
    if (cause && direct.has(`${code} ${placeKey(cause)}`)) continue;
    const key = `${code} ${span ? placeKey(span) : message}`;
    const earlier = kept.get(key);
    if (!earlier || (severity === "error" && earlier.severity !== "error")) kept.set(key, finding);
  }
  return [...kept.values()];
}
