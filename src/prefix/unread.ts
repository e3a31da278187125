import type { Control } from "../interp/frame.js";
import { Trap } from "../machine/trap.js";
import type { Decoded } from "../spec/codec.js";
import { mentionsOf, nameIn } from "../spec/mentions.js";
import type { Link, Spec, Takeover } from "../spec/model.js";
import type { Expression } from "../syntax/ast.js";
import { parseExpression, parsePseudocode } from "../syntax/parse.js";
import { allStatements, inputsOf } from "../syntax/walk.js";
import { throwIfAny, type Diagnostic } from "../text/diagnostic.js";
import { placeOf, type Snippet } from "../text/source.js";
import { prefixedOf, type Prefixed } from "./prefixed.js";
import { namesSetBy, qualifiersFor } from "./qualifiers.js";

/** Gives, for an instruction, a listener that warns the first time that a page's code runs for it. */
export function warningsFor(
  spec: Spec,
  warn: ((warning: Diagnostic) => void) | undefined,
): (decoded: Decoded) => Control["onPageCode"] {
  const seen = new WeakSet<Decoded>();
  return (decoded) => (block, link) => {
    const prefixed = warn && !seen.has(decoded) ? prefixedOf(spec, decoded) : undefined;
    seen.add(decoded);
    if (warn && prefixed && !(prefixed instanceof Trap))
      unreadQualifiers(prefixed, block, link).forEach((warning) => warn(warning));
  };
}

/** A listener that ends a run at a page's code, if that would pass over one of the instruction's qualifiers. */
export function refuseUnread(spec: Spec, decoded: Decoded): Control["onPageCode"] {
  return warningsFor(spec, (warning) => throwIfAny([{ ...warning, severity: "error" }]))(decoded);
}

/** Says why a page's block did not run. */
export function outsideNote(
  { link, block }: Takeover,
  { under, instruction }: Decoded,
): Diagnostic {
  const name = `${under?.prefix.name ?? ""}${instruction.name}`;
  const message = `this ${name} runs from ours: the block at ${placeOf(block.span)} covers only ${link.covers}`;
  return { severity: "note", code: "took-over", message };
}

function linksCalledBy(spec: Spec, code: Snippet): Link[] {
  return allStatements(parsePseudocode(code).statements)
    .flatMap(inputsOf)
    .flatMap(
      (each) => (each.kind === "call" && spec.functions.get(each.callee.name)?.body.links) || [],
    );
}

/** A warning for each qualifier of an instruction that a page's loop has no way to see. */
function unreadQualifiers(
  { subject, reading }: Prefixed,
  block: Snippet,
  link: Link | undefined,
): Diagnostic[] {
  const { spec, prefix } = subject;
  const isResult = (operand: string | undefined): boolean =>
    subject.profile.slots.some(({ name, role }) => name === operand && role === "result");
  const meaningsOf = (mention: Expression): Expression[] => {
    const name = nameIn(mention) ?? "";
    const bound =
      link?.bindings.filter(({ path }) => path.at(-1) === name).map(({ value }) => value) ?? [];
    const code = [
      ...bound,
      mention.kind === "member" ? prefix.attributes.get(name) : spec.inputs.get(name)?.supplied,
    ];
    return code.flatMap((snippet) => {
      const meaning = snippet && parseExpression(snippet);
      // An attribute may mean one thing on a result and another on a source.
      if (
        mention.kind !== "member" ||
        meaning?.kind !== "conditional" ||
        nameIn(meaning.condition) !== "is_result"
      )
        return meaning ?? [];
      return isResult(nameIn(mention.base)) ? meaning.ifTrue : meaning.ifFalse;
    });
  };
  const code = [block, link?.finish].flatMap((each) =>
    each ? [parsePseudocode(each).statements] : [],
  );
  // What a link is about has chosen its block, and so has had its effect.
  const value = link?.about && parseExpression(link.about);
  if (value) code.push([{ kind: "return", value, span: value.span }]);
  const { expressions } = mentionsOf(spec, code, meaningsOf);
  const read = new Set(
    expressions
      .filter((each) => each.kind === "member" && nameIn(each.base) === prefix.record)
      .map(nameIn),
  );
  // If the link is what a row runs, so has the word in the settings that chose the row.
  const isChosen = reading.rows.some(
    ({ run }) => run && linksCalledBy(spec, run).some((each) => each === link),
  );
  const isHeeded = (name: string): boolean =>
    read.has(name) || (isChosen && typeof reading.settings.get(name) === "string");
  const [line] = block.lines.filter(({ text }) => text.trim() !== "");
  const span = line
    ? { ...block.span, start: line.start, end: line.start + line.text.length }
    : block.span;
  return qualifiersFor(subject, reading)
    .filter((qualifier) => !namesSetBy(subject, qualifier).some(isHeeded))
    .map(({ text }) => ({
      severity: "warning",
      code: "unread-qualifier",
      message: `/${text} has no effect: the block at ${placeOf(span)} never reads it`,
      span,
    }));
}
