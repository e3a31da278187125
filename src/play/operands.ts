// The register operands of a prefixed instruction, and where their elements lie.
import { formatRegister } from "../asm/format-register.js";
import { slice } from "../bits/bits.js";
import type { Frame } from "../interp/frame.js";
import { asItems, asNumeric, asText, type Value } from "../interp/value.js";
import type { Register } from "../spec/model.js";
import { parseExpression } from "../syntax/parse.js";
import { fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Origin, RegisterBits } from "./origins.js";

export interface Operand {
  readonly name: string;
  /** As assembly names it, such as `r8.v`. */
  readonly text: string;
  readonly isVector: boolean;
  /** No field names it, so it lies wherever the loop puts it. */
  readonly isImplicit: boolean;
  readonly file: Register;
  /** Its first register. */
  readonly base: number;
  /** Present if it names one bit of each register. */
  readonly bit: number | undefined;
}

export interface Operands {
  readonly sources: readonly Operand[];
  readonly results: readonly Operand[];
  /** How many parts an element has: more than one in a sub-vector. */
  readonly parts: number;
}

/** `frame` is that of a prefix's code. */
export function operandsIn(frame: Frame, span: Span): Operands {
  const { spec, fields, instruction } = frame.context;
  const operandFor = (value: Value): Operand => {
    const { value: number, tag } = asNumeric(value, span);
    const fact = (name: string): Value =>
      tag?.attributes?.get(name) ?? fail("internal", `an operand has no ${name}`);
    const name = asText(fact("name"), span);
    const file =
      spec.registers.get(asText(fact("file"), span)) ?? fail("internal", `${name} has no file`);
    const isVector = asNumeric(fact("isvec"), span).value !== 0n;
    const kind = instruction?.fields.get(name);
    const size = kind?.means === "bit" ? file.width : 1;
    return {
      name,
      text: kind ? formatRegister(spec, kind, { number, isVector }) : "",
      isVector,
      isImplicit: asNumeric(fact("implicit"), span).value !== 0n,
      file,
      base: Math.floor(Number(number) / size),
      bit: size > 1 ? Number(number) % size : undefined,
    };
  };
  const [sources = [], results = []] = ["sources", "results"].map((list) =>
    asItems(fields.get(list) ?? fail("internal", `no ${list}`), span).map(operandFor),
  );
  const stride = [...spec.registers.values()].find(({ parts }) => parts)?.parts?.stride;
  const parts = stride ? asNumeric(frame.evaluate(parseExpression(stride)), span).value : 1;
  return { sources, results, parts: Number(parts) };
}

/** Whether the sources are in a narrower file, from which several may go into one element. */
export function isReshaped({ sources }: Operands, { file }: Operand): boolean {
  return sources.some((source) => source.file.width < file.width);
}

/** How many things of this size a register holds. A file with no lanes has one in each. */
function perRegister({ register, first, last }: RegisterBits): number {
  return register.lanes.size > 0 ? register.width / (last - first + 1) : 1;
}

/** Counted in things of its own size from the operand's start, in the file's little-endian array. */
export function indexOf({ base }: Operand, place: RegisterBits): number {
  const each = perRegister(place);
  const { register, number, last } = place;
  return (number - base) * each + Math.floor(((register.width - 1 - last) * each) / register.width);
}

/** The thing of the same size as `like` that has this index, if the file reaches so far. */
export function placeAt(
  { base, file }: Operand,
  like: RegisterBits,
  index: number,
): RegisterBits | undefined {
  const each = perRegister(like);
  const number = base + Math.floor(index / each);
  if (!Number.isInteger(each) || number >= (file.count ?? 1)) return undefined;
  if (each === 1) return { ...like, number };
  const last = file.width - 1 - ((index % each) * file.width) / each;
  return { register: file, number, first: last - file.width / each + 1, last };
}

/** A loop reads a whole register for an operand that names one bit of it. */
export function ownBits({ bit, file }: Operand, origin: Origin): Origin {
  if (bit === undefined || origin.contents.width !== file.width) return origin;
  return { ...origin, first: bit, last: bit, contents: slice(origin.contents, bit, bit) };
}
