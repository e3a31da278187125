import { spellingsOf } from "../../spec/instructions.js";
import type { Instruction, Spec } from "../../spec/model.js";
import {
  definitionsOf,
  inlinedDefinitionsOf,
  type PageDefinition,
} from "../../spec/page/definitions.js";
import type { Page } from "../../spec/page/markdown.js";
import { vectorFormsOf } from "../../spec/page/vector-forms.js";
import { formNamed, formNamesIn, type Given } from "../../spec/page/given.js";
import { isMark, readBullet, type SpellingLine } from "../../spec/page/spelling.js";
import { maskOf } from "../../spec/pieces.js";
import { flagsOf, formatOperands } from "../../spec/signature.js";
import { spanOfLine, textOf, type Span } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { footprintOf } from "../code/footprint.js";
import { fault, replacement, respelling, warning, wordIn, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";

/** A definition's lines, with the bullets that were passed over for having other operands. */
function linesOf({ block, spellings, span }: PageDefinition): SpellingLine[] {
  const stem = spellings[0]?.patterns[0]?.slice(0, 2) ?? "";
  const others = block.lead
    .flatMap((line) => readBullet(line.text, spanOfLine(span.source, line)) ?? [])
    .filter(
      (line) =>
        span.start < block.snippet.span.start &&
        line.span.start > span.start &&
        line.patterns[0]?.startsWith(stem) &&
        !spellings.some((own) => own.span.start === line.span.start),
    );
  return [...spellings, ...others];
}

/** A page's definitions, apart from the vector forms that go with them. */
export function scalarDefinitions(page: Page, spec: Spec): PageDefinition[] {
  const vectors = new Set(vectorFormsOf(spec, page).map(({ block }) => block));
  return [...definitionsOf(page), ...inlinedDefinitionsOf(page)].filter(
    ({ block }) => !vectors.has(block),
  );
}

/** Mnemonics that two lines spell, in any of the definitions. */
export function checkRepeats(definitions: readonly PageDefinition[]): Finding[] {
  const seen = new Map<string, Span>();
  return definitions.flatMap((definition) => {
    const repeats = linesOf(definition).flatMap(({ patterns, span }) =>
      patterns.flatMap((pattern) => {
        const [at, earlier] = [wordIn(span, pattern), seen.get(pattern.toLowerCase())];
        seen.set(pattern.toLowerCase(), earlier ?? at);
        if (!earlier) return [];
        const related = [{ span: earlier, message: "it is first defined at" }];
        // One page may be laid over another on purpose.
        return [
          (earlier.source === span.source ? fault : warning)(
            "repeated-definition",
            `${pattern} is defined twice`,
            at,
            { related },
          ),
        ];
      }),
    );
    return repeats.slice(0, 1);
  });
}

export function checkSpellings(
  definition: PageDefinition,
  unit: Unit,
  beneath: Instruction | undefined,
  given: Given,
): Finding[] {
  const lines = linesOf(definition);
  const texts = lines.flatMap(({ patterns }) => patterns);
  const flags =
    new Set(texts).size < texts.length
      ? []
      : lines.flatMap(
          (line) => misspeltFlag(line, unit.spec) ?? wrongFlag(line, lines, unit.spec) ?? [],
        );
  return [
    ...flags,
    ...lines.flatMap((line) => differingOperands(line, definition) ?? []),
    ...notInForm(definition, unit, beneath, given),
    ...unlistedFields(definition, unit),
  ];
}

function misspeltFlag({ flags, span }: SpellingLine, { suffixes }: Spec): Finding | undefined {
  const known = [...suffixes.values()];
  for (const name of flags.keys()) {
    const meant = known.includes(name) ? undefined : nearest(name, known);
    if (meant === undefined) continue;
    const bracket = { ...span, start: span.start + textOf(span).lastIndexOf("(") };
    const at = wordIn(bracket, name);
    return fault("wrong-flag", `${name} is not a flag`, at, respelling(at, meant));
  }
  return undefined;
}

function wrongFlag(
  line: SpellingLine,
  lines: readonly SpellingLine[],
  { suffixes }: Spec,
): Finding | undefined {
  const {
    patterns: [text = ""],
    flags,
    span,
  } = line;
  const stem = lines
    .map(({ patterns }) => patterns[0] ?? "")
    .reduce((one, other) => (other.length < one.length ? other : one));
  for (const [letters, field] of suffixes) {
    const value = flags.get(field);
    // The loader reports a value that is neither 0 nor 1.
    if (value === undefined || value > 1n || text.includes("[")) continue;
    // A letter means its flag only after the stem, and only where another line shows the stem.
    const varies =
      lines.length > 1 &&
      text.startsWith(stem) &&
      !lines.some(
        (other) =>
          other.patterns[0] === stem &&
          other.flags.get(field) === 1n &&
          lines.every((each) => each.flags.get(field) === 1n),
      );
    if (!isMark(letters) && !varies) continue;
    const has = isMark(letters)
      ? text.endsWith(letters)
      : text.slice(stem.length).includes(letters);
    if (has === (value === 1n)) continue;
    const setting = new RegExp(String.raw`\b${field}\s*=\s*\d+`).exec(textOf(span));
    const at = setting
      ? {
          ...span,
          start: span.start + setting.index,
          end: span.start + setting.index + setting[0].length,
        }
      : span;
    const right = `${field}=${has ? 1 : 0}`;
    return fault(
      "wrong-flag",
      `${text} is spelt ${has ? "with" : "without"} "${letters}", so it has ${right}`,
      at,
      {
        fix: setting ? replacement(at, right) : undefined,
      },
    );
  }
  return undefined;
}

function differingOperands(
  { operands, patterns, span }: SpellingLine,
  first: PageDefinition,
): Finding | undefined {
  const [own, usual] = [formatOperands(operands), formatOperands(first.operands)];
  if (own === usual) return undefined;
  const related = [{ span: first.span, message: `${first.pattern} is spelt at` }];
  return fault(
    "operands-differ",
    `${patterns[0]} takes ${own || "nothing"}, but ${first.pattern}, which shares its code, takes ${usual || "nothing"}`,
    span,
    { related },
  );
}

function notInForm(
  { form, operands, span, block }: PageDefinition,
  unit: Unit,
  beneath: Instruction | undefined,
  given: Given,
): Finding[] {
  if (form === undefined) return [];
  const { spec } = unit;
  const fields = formNamed(form, spec, given);
  const line = block.lead.find(({ text }) => text.includes(form) && /form/i.test(text));
  const formSpan = line ? wordIn(spanOfLine(span.source, line), form) : span;
  // A spec's own forms have only the fields that its instructions use. `fields.text` has them all.
  const isComplete = formNamesIn(given).size > 0;
  if (fields.size === 0) {
    const extras = respelling(
      formSpan,
      nearest(form, [...formNamesIn(given), ...spec.forms.keys()]),
    );
    return isComplete ? [warning("not-in-form", `there is no form ${form}`, formSpan, extras)] : [];
  }
  const read = new Set(footprintOf(unit.statements).reads.map(({ name }) => name));
  const isPlaceholder = (name: string): boolean =>
    !read.has(name) && name === name.toLowerCase() && !spec.operands.has(name);
  const lacking = operands
    .map(({ name }) => name)
    .filter(
      (name) =>
        !fields.has(name) &&
        !isPlaceholder(name) &&
        (isComplete || beneath !== undefined || spec.operands.has(name)),
    )
    .filter((name) => !(beneath?.encoding?.form === form && beneath.fields.has(name)));
  const [first] = lacking;
  if (first === undefined) return [];
  const at = wordIn(span, first);
  const spare = [...fields.keys()].filter((name) =>
    operands.every((operand) => operand.name !== name),
  );
  const meant =
    lacking.length === 1
      ? (spare.find((name) => read.has(name)) ?? nearest(first, spare))
      : undefined;
  const right = beneath?.encoding?.form;
  const hints =
    right !== undefined && right !== form
      ? [`it is known as ${right}-Form`]
      : respelling(at, meant).hints;
  const caveat = isComplete ? "" : " in the loaded specs";
  const related = [{ span: formSpan, message: "the form is named at" }];
  return [
    (isComplete ? fault : warning)(
      "not-in-form",
      `the ${form} form has no field ${lacking.join(" or ")}${caveat}`,
      at,
      { hints, related },
    ),
  ];
}

/** Fields that the instruction has, and that its code reads, but that these lines give no way to write. */
function unlistedFields(
  { operands, spellings, span }: PageDefinition,
  { instruction, statements, spec }: Unit,
): Finding[] {
  if (!instruction) return [];
  const { encoding, fields, constants } = instruction;
  const bitsOf = (name: string): bigint => maskOf(encoding?.fields.get(name) ?? []);
  const listed = new Set([
    ...operands.map(({ name }) => name),
    ...spellings.flatMap(({ flags }) => [...flags.keys()]),
    ...flagsOf(instruction.syntax),
    ...constants.keys(),
  ]);
  // An operand that is no field, such as `target_addr`, stands for one.
  if (operands.some(({ name }) => !fields.has(name))) return [];
  const covered = [...listed].reduce((bits, name) => bits | bitsOf(name), encoding?.mask ?? 0n);
  const { reads, writes } = footprintOf(statements);
  const isUnlisted = ({ name, span: at }: (typeof reads)[number]): boolean =>
    fields.has(name) &&
    !listed.has(name) &&
    (bitsOf(name) === 0n ||
      (bitsOf(name) & ~covered) !== 0n ||
      (spec.operands.has(name) && fields.get(name)?.file !== undefined)) &&
    !writes.some((write) => write.name.name === name && write.name.span.start < at.start);
  return reads
    .filter(isUnlisted)
    .filter((read, at, all) => all.findIndex(({ name }) => name === read.name) === at)
    .map(({ name, span: at }) =>
      fault("not-an-operand", `${name} is read, but it is not an operand of this instruction`, at, {
        related: [{ span, message: "its operands are listed at" }],
      }),
    );
}

/** The instruction that a definition's first line spells. */
export function spelt(spec: Spec, name: string): Instruction | undefined {
  return spec.instructions.get(name) ?? spellingsOf(spec).get(name.toLowerCase())?.instruction;
}
