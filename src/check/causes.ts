import { groupBy } from "../text/group-by.js";
import type { Finding } from "./finding.js";

/** More places than this are counted and not listed. */
const MOST_PLACES = 4;

/** What the findings of one cause share. Undefined if each place is a mistake of its own. */
function causeOf({ code, message, hints = [], reason }: Finding): string | undefined {
  if (reason !== undefined) return reason;
  switch (code) {
    case "unknown-name":
      // `idx0` to `idx3` are missing for one reason.
      return message.replace(/^([A-Za-z_]+)\d\b/, "$1");
    case "unknown-mnemonic":
    case "unknown-symbol":
    case "wrong-operand":
    case "wrong-arguments":
      return message;
    case "syntax":
      return hints[0] ?? (message.endsWith("is not a number") ? message : undefined);
    case "no-encoding":
      return message.replace(/^\S+/, "");
    default:
      return undefined;
  }
}

/** One finding for each cause in a file, at its first place. Its fix mends them all. */
export function oneForEachCause(findings: readonly Finding[]): Finding[] {
  const keys = new Map(
    findings.map((finding, at) => {
      const { code, span } = finding;
      const cause = causeOf(finding);
      return [finding, cause === undefined ? `${at}` : `${span?.source.name} ${code} ${cause}`];
    }),
  );
  return groupBy(findings, (finding) => keys.get(finding) ?? "").flatMap(([, group]) => {
    const [first, ...others] = group;
    if (!first || others.length === 0) return group;
    const places = others.flatMap(({ span, message }) =>
      span ? { span, message: message === first.message ? "it is also at" : `${message}, at` } : [],
    );
    const related = [...(first.related ?? []), ...places.slice(0, MOST_PLACES)];
    const rest = places.length - MOST_PLACES;
    const hints = [...(first.hints ?? []), ...(rest > 0 ? [`and at ${rest} more`] : [])];
    const edits = group.flatMap(({ fix }) =>
      fix && fix.title === first.fix?.title ? fix.edits : [],
    );
    const { severity } = group.find((each) => each.severity === "error") ?? first;
    return { ...first, severity, related, hints, fix: first.fix && { ...first.fix, edits } };
  });
}
