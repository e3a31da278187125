import { ones } from "../../bits/bits.js";
import { fail } from "../../text/diagnostic.js";
import { count, parseNumber } from "../../text/numbers.js";
import { suggest } from "../../text/suggest.js";
import { define, resolveFields } from "../instructions.js";
import type { Draft, Encoding, Pieces, Syntax } from "../model.js";
import { deposit, maskOf, parseRange, requireRange, widthOf } from "../pieces.js";
import { expandMnemonic, parseOperands, splitMnemonic, writtenFields } from "../signature.js";
import { entriesOf, numberIn, readOperand } from "./declarations.js";
import { readBody } from "./definitions.js";
import type { Path, YamlDocument } from "./document.js";
import type { Entry } from "./schema.js";

/** Adds an instruction. If one has the same name, it supplies whatever the entry leaves out. */
export function addInstruction(
  draft: Draft,
  document: YamlDocument,
  name: string,
  entry: Entry<"instructions">,
): void {
  const path = ["instructions", name];
  const beneath = draft.instructions.get(name);
  const syntax =
    entry.syntax === undefined
      ? (beneath?.syntax ?? fail("invalid-spec", "syntax is missing", document.keySpan(...path)))
      : readSyntax(draft, document, entry.syntax, ...path, "syntax");
  const encoding = entry.encoding
    ? readEncoding(draft, document, entry, syntax, path)
    : beneath?.encoding;
  const overrides = new Map([
    ...(beneath?.fields ?? []),
    ...entriesOf(entry.operands).map(
      ([operand, kind]) =>
        [operand, readOperand(document, kind, ...path, "operands", operand)] as const,
    ),
  ]);
  const fields = resolveFields(draft, syntax, encoding, overrides);
  const body = readBody(document, entry, beneath?.body, ...path);
  requireKnown(document, entry.effects, draft.effects, "an effect", ...path, "effects");
  requireKnown(document, entry.results, fields, "an operand", ...path, "results");
  if (entry.only_under !== undefined && !draft.prefixes.has(entry.only_under)) {
    const hint = suggest(entry.only_under, draft.prefixes.keys());
    fail(
      "invalid-spec",
      `${entry.only_under} is not a prefix`,
      document.span(...path, "only_under"),
      hint,
    );
  }
  define(draft, {
    name,
    title: entry.title ?? beneath?.title,
    syntax,
    encoding,
    fields,
    constants: new Map([
      ...(beneath?.constants ?? []),
      ...entriesOf(entry.constants).map(([field, text]) => [field, numberIn(text)] as const),
    ]),
    body,
    onlyUnder: entry.only_under ?? beneath?.onlyUnder,
    effects: entry.effects ?? beneath?.effects ?? [],
    results:
      entry.results ?? (entry.syntax === undefined ? beneath?.results : undefined) ?? body.code,
    examples:
      entry.examples?.map((data, index) => ({
        data,
        span: document.span(...path, "examples", index),
      })) ??
      beneath?.examples ??
      [],
  });
}

function requireKnown(
  document: YamlDocument,
  names: readonly string[] | undefined,
  known: ReadonlyMap<string, unknown>,
  what: string,
  ...path: Path
): void {
  for (const [index, name] of (names ?? []).entries()) {
    if (!known.has(name)) {
      fail(
        "invalid-spec",
        `${name} is not ${what}`,
        document.span(...path, index),
        suggest(name, known.keys()),
      );
    }
  }
}

function readSyntax(draft: Draft, document: YamlDocument, text: string, ...path: Path): Syntax {
  const span = document.span(...path);
  const [pattern, list] = splitMnemonic(text);
  const operands =
    (/^[A-Za-z_][\w.[\]]*$/.test(pattern) ? parseOperands(list) : undefined) ??
    fail("invalid-spec", "syntax is a mnemonic, then operands between commas", span);
  return { span, mnemonics: expandMnemonic(pattern, draft.suffixes, span), operands };
}

/** A key is a field of the form or a range of bits. Its value fixes those bits, or names a field there. */
function readEncoding(
  draft: Draft,
  document: YamlDocument,
  entry: Entry<"instructions">,
  syntax: Syntax,
  at: Path,
): Encoding {
  const path = [...at, "encoding"];
  const { form: formName, ...fixed } = entry.encoding ?? {};
  const form = new Map(
    formName === undefined
      ? []
      : (draft.forms.get(formName) ??
          fail(
            "invalid-spec",
            `${formName} is not a form`,
            document.span(...path, "form"),
            suggest(formName, draft.forms.keys()),
          )),
  );
  const fields = new Map<string, Pieces>();
  let [mask, match] = [0n, 0n];
  let isLong = false;
  const reach = (pieces: Pieces): Pieces => {
    isLong ||= pieces.some(({ last }) => last >= draft.widths.word);
    return pieces;
  };
  for (const [key, text] of entriesOf(fixed)) {
    const span = document.keySpan(...path, key);
    const pieces = parseRange(key)
      ? [requireRange(key, 2 * draft.widths.word, span)]
      : (form.get(key) ??
        fail("invalid-spec", `${key} is not a field of the form`, span, suggest(key, form.keys())));
    reach(pieces);
    if (/^[A-Za-z_]\w*$/.test(text)) {
      fields.set(text, pieces);
      continue;
    }
    const value = parseNumber(text)?.value ?? -1n;
    if (value < 0n || value > ones(widthOf(pieces))) {
      fail(
        "invalid-spec",
        `${key} holds a number of ${count(widthOf(pieces), "bit")}`,
        document.span(...path, key),
      );
    }
    if (mask & maskOf(pieces))
      fail("encoding-overlap", `${key} overlaps another fixed field`, span);
    if (form.has(key)) fields.set(key, pieces);
    mask |= maskOf(pieces);
    match |= deposit(value, pieces);
  }
  requireKnown(document, entry.reads, form, "a field of the form", ...at, "reads");
  for (const name of [...writtenFields(syntax), ...(entry.reads ?? [])]) {
    const pieces = fields.get(name) ?? form.get(name);
    if (pieces) fields.set(name, reach(pieces));
  }
  return { span: document.span(...path), form: formName, isLong, mask, match, fields };
}
