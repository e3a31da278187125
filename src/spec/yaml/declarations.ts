import { fail } from "../../text/diagnostic.js";
import { parseNumber } from "../../text/numbers.js";
import type { BitRange, Draft, OperandKind, Register, View } from "../model.js";
import { requireRange } from "../pieces.js";
import { CIA, NIA, slotCount } from "../registers.js";
import type { Path, YamlDocument } from "./document.js";
import type { Entry, SpecData } from "./schema.js";

export function entriesOf<Value>(
  section: Readonly<Record<string, Value>> | undefined,
): [string, Value][] {
  return Object.entries(section ?? {});
}

/** For text that the schema has already found to be a number. */
export function numberIn(text: string): bigint {
  return parseNumber(text)?.value ?? 0n;
}

function sizeIn(text: string): number;
function sizeIn(text: string | undefined): number | undefined;
function sizeIn(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(numberIn(text));
}

/** Widths come before all else, for every encoding and register of a spec rests on them. */
export function addWidths(draft: Draft, document: YamlDocument, { widths }: SpecData): void {
  for (const key of ["xlen", "word"] as const) {
    const [bits, span] = [sizeIn(widths?.[key]), document.span("widths", key)];
    if (bits === undefined || bits === draft.widths[key]) continue;
    if (bits < 8 || bits & (bits - 1))
      fail("invalid-spec", `${key} must be a power of two, and at least 8`, span);
    if (draft.instructions.size > 0)
      fail(
        "invalid-spec",
        `${key} is ${draft.widths[key]} for the instructions beneath`,
        span,
        "--no-bundled starts from nothing",
      );
    draft.widths = { ...draft.widths, [key]: bits };
  }
  if (widths?.block !== undefined) {
    const block = sizeIn(widths.block);
    if (block < 2 * draft.widths.word || block & (block - 1))
      fail(
        "invalid-spec",
        "block must be a power of two that holds two words",
        document.span("widths", "block"),
      );
    draft.widths = { ...draft.widths, block };
  }
  for (const counter of [CIA, NIA])
    if (draft.registers.get(counter.name)?.width !== draft.widths.xlen)
      draft.registers.set(counter.name, { ...counter, width: draft.widths.xlen });
}

/** Adds everything that definitions refer to: state, forms, operands and effects. */
export function addDeclarations(draft: Draft, document: YamlDocument, data: SpecData): void {
  draft.revision = data.revision ?? draft.revision;
  draft.modes = {
    shortAddresses: data.modes?.short_addresses ?? draft.modes.shortAddresses,
    bigEndian: data.modes?.big_endian ?? draft.modes.bigEndian,
  };
  for (const [name, entry] of entriesOf(data.registers)) {
    draft.registers.set(name, readRegister(draft, document, name, entry));
  }
  for (const [name, entry] of entriesOf(data.views))
    draft.views.set(name, readView(document, name, entry));
  for (const [name, { width, mask, supplied }] of entriesOf(data.inputs)) {
    draft.inputs.set(name, {
      width: sizeIn(width),
      isMask: mask ?? false,
      supplied: document.optionalSnippet(supplied, "inputs", name, "supplied"),
    });
  }
  for (const [name, fields] of entriesOf(data.forms)) {
    const placed = entriesOf(fields).map(([field, ranges]) => {
      const span = document.span("forms", name, field);
      return [
        field,
        [ranges].flat().map((range) => requireRange(range, 2 * draft.widths.word, span)),
      ] as const;
    });
    draft.forms.set(name, new Map([...(draft.forms.get(name) ?? []), ...placed]));
  }
  for (const [name, entry] of entriesOf(data.operands)) {
    draft.operands.set(name, readOperand(document, entry, "operands", name));
  }
  for (const [letters, field] of entriesOf(data.suffixes)) draft.suffixes.set(letters, field);
  for (const [name, { field, result, listed, pseudocode }] of entriesOf(data.effects)) {
    const code = document.snippet(pseudocode, "effects", name, "pseudocode");
    draft.effects.set(name, { name, code, field, resultFile: result, listedAs: listed });
  }
}

/** Only what the entry says is present, so that it can be spread over another. */
export function readOperand(
  document: YamlDocument,
  entry: Entry<"operands">,
  ...path: Path
): OperandKind {
  const { width, file, means, sign, scale, offset, relative_unless, implicit } = entry;
  const { prefixed_offset, implicit_in } = entry;
  if (sizeIn(scale) === 0)
    fail("invalid-spec", "a scale cannot be 0", document.span(...path, "scale"));
  return {
    ...(width && { width: sizeIn(width) }),
    ...(file && { file, means: "contents" }),
    ...(means && { means }),
    ...(sign && { sign }),
    ...(scale && { scale: sizeIn(scale) }),
    ...(offset && { offset: sizeIn(offset) }),
    ...(prefixed_offset && { prefixedOffset: sizeIn(prefixed_offset) }),
    ...(implicit_in && { implicitIn: document.snippet(implicit_in, ...path, "implicit_in") }),
    ...(relative_unless && { relativeUnless: relative_unless }),
    ...(implicit && { implicit: document.snippet(implicit, ...path, "implicit") }),
  };
}

function readRegister(
  draft: Draft,
  document: YamlDocument,
  name: string,
  entry: Entry<"registers">,
): Register {
  const span = document.keySpan("registers", name);
  if (name === CIA.name || name === NIA.name) fail("invalid-spec", `${name} is built in`, span);
  const width = sizeIn(entry.width);
  const ranges = (section: "keys" | "fields"): Map<string, BitRange> =>
    new Map(
      entriesOf(entry[section]).map(([part, text]) => [
        part.toLowerCase(),
        requireRange(text, width, document.span("registers", name, section, part)),
      ]),
    );
  const lanes = new Map(entriesOf(entry.lanes).map(([lane, bits]) => [lane, sizeIn(bits)]));
  if ([...lanes.values()].some((bits) => width % bits !== 0)) {
    fail(
      "invalid-spec",
      `each lane must divide ${width} bits`,
      document.span("registers", name, "lanes"),
    );
  }
  const [count, beneath] = [sizeIn(entry.count), draft.registers.get(name)];
  return {
    name,
    span,
    width,
    count,
    slot: beneath && beneath.count === count ? beneath.slot : slotCount(draft),
    key: entry.key?.toLowerCase(),
    keys: ranges("keys"),
    fields: ranges("fields"),
    holdsNumbers: entry.numbers ?? false,
    isComparedOnRequest: (entry.compared ?? "always") !== "always",
    ...(entry.compared === "never" && { isHidden: true }),
    lanes,
    parts: entry.parts && {
      names: entry.parts.names,
      stride: document.snippet(entry.parts.stride, "registers", name, "parts", "stride"),
    },
  };
}

function readView(document: YamlDocument, name: string, entry: Entry<"views">): View {
  const span = document.keySpan("views", name);
  if (typeof entry !== "string" && "packs" in entry) {
    return {
      kind: "packed",
      span,
      file: entry.packs,
      count: sizeIn(entry.count),
      first: sizeIn(entry.first),
    };
  }
  const isStale = typeof entry !== "string";
  const expression = document.snippet(isStale ? entry.stale : entry, "views", name, "stale");
  return { kind: "expression", span, expression, isStale };
}
