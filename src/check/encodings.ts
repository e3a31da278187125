import { encodedIn, isNarrower, shareAWord, type Encoded, sharedWords } from "../spec/codec.js";
import { isTable } from "../spec/file-kinds.js";
import type { Encoding, Spec } from "../spec/model.js";
import { formatRange, maskOf, widthOf } from "../spec/pieces.js";
import { count } from "../text/numbers.js";
import type { Source } from "../text/source.js";
import { fault, warning, type Finding } from "./finding.js";

/** Words that two instructions match, where one of them is encoded in `sources`. */
export function checkEncodings(spec: Spec, sources: ReadonlySet<Source>): Finding[] {
  const all = encodedIn(spec);
  const isHere = ({ encoding }: Encoded): boolean => sources.has(encoding.span.source);
  return all.flatMap((own, at) => {
    if (!isHere(own)) return [];
    const other = all.find((each, index) => (index < at || !isHere(each)) && clash(own, each));
    return [...(other ? [overlapping(spec, own, other)] : []), ...misfits(own, spec)];
  });
}

function clash(first: Encoded, second: Encoded): boolean {
  const [one, other] = [first.encoding, second.encoding];
  if (first.onlyUnder !== second.onlyUnder || !shareAWord(one, other)) return false;
  // An opcode table has a row for each value of a field, and may leave some values to another instruction.
  const surrounds = (outer: Encoding, inner: Encoding): boolean =>
    isNarrower(inner, outer) && (isTable(outer.span.source.name) || usesReservedBits(inner, outer));
  return !surrounds(one, other) && !surrounds(other, one);
}

/** A file may give a meaning to bits that one of its own instructions leaves reserved, as later versions of an ISA do. */
function usesReservedBits(inner: Encoding, outer: Encoding): boolean {
  const used = [...outer.fields.values()].reduce(
    (mask, pieces) => mask | maskOf(pieces),
    outer.mask,
  );
  return inner.span.source === outer.span.source && (inner.match & ~used) !== 0n;
}

type Named = Pick<Encoded, "name" | "encoding">;

export function overlapping(spec: Spec, own: Named, other: Named): Finding {
  const [one, two] = [own.encoding, other.encoding];
  const word = sharedWords(spec, one, two);
  const related = [{ span: two.span, message: `${other.name} is encoded at` }];
  return fault(
    "encoding-overlap",
    `${own.name} and ${other.name} both match the word ${word}`,
    one.span,
    { related },
  );
}

/** A register operand whose bits in the word are not as many as its number needs. */
function misfits({ encoding, syntax }: Encoded, spec: Spec): Finding[] {
  return syntax.operands.flatMap(({ name, annotation }) => {
    const [pieces, usual] = [encoding.fields.get(name), spec.operands.get(name)];
    const wanted = annotation.width ?? (usual?.file === undefined ? undefined : usual.width);
    if (!pieces || wanted === undefined || widthOf(pieces) === wanted || maskOf(pieces) === 0n)
      return [];
    const message = `${name} has ${count(wanted, "bit")}, but the encoding gives it ${widthOf(pieces)}: ${pieces.map(formatRange).join(", ")}`;
    return [warning("width-mismatch", message, encoding.span)];
  });
}
