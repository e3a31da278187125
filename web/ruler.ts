// A value's bits under their MSB0 numbers.
import type { ShownBits, ShownValue } from "../src/play/view.js";
import { count } from "../src/text/numbers.js";
import { classes, make, type Child } from "./dom.js";

const MOST_BITS = 256;

function bitOf({ width }: ShownBits, value: bigint, index: number): boolean {
  return ((value >> BigInt(width - 1 - index)) & 1n) === 1n;
}

function drawBit(bits: ShownBits, index: number, isNumbered: boolean): HTMLElement {
  const [isSet, isUndefined] = [bitOf(bits, bits.value, index), bitOf(bits, bits.marks, index)];
  const hasChanged = bits.before !== undefined && bitOf(bits, bits.before, index) !== isSet;
  const names = (bits.fields ?? []).filter(({ first, last }) => first <= index && index <= last);
  const facts = [
    `bit ${index}`,
    ...names.map(({ label }) => label),
    hasChanged && "changed",
    isUndefined && "undefined",
  ];
  return make(
    "span",
    {
      class: classes("bit", isSet && "set", hasChanged && "changed", isUndefined && "undefined"),
      title: facts.filter(Boolean).join(", "),
    },
    make("small", {}, isNumbered ? String(index) : ""),
    make("b", {}, isSet ? "1" : "0"),
  );
}

/** Groups are counted from the low end, so that each is a byte of the value. */
function drawGroups(bits: ShownBits): HTMLElement[] {
  const { width } = bits;
  const starts = Array.from(
    { length: Math.ceil(width / 8) },
    (_, at) => width - 8 * (at + 1),
  ).toReversed();
  return starts.slice(0, MOST_BITS / 8).map((start) => {
    const indices = Array.from({ length: 8 }, (_, at) => start + at).filter((index) => index >= 0);
    return make(
      "span",
      { class: "byte" },
      indices.map((index) =>
        drawBit(bits, index, width <= 100 || index === indices[0] || index === indices.at(-1)),
      ),
    );
  });
}

/** The named fields that are not zero. */
function describeFields({ width, value, fields = [] }: ShownBits): string[] {
  return fields.flatMap(({ label, first, last }) => {
    const part = BigInt.asUintN(last - first + 1, value >> BigInt(width - 1 - last));
    return part === 0n ? [] : [first === last ? label : `${label}=0b${part.toString(2)}`];
  });
}

export function drawRuler({ name, bits }: ShownValue, close: HTMLElement): Child {
  if (!bits) return undefined;
  const { width, value, marks, before, isExact } = bits;
  const signed = BigInt.asIntN(width, value);
  const facts = isExact
    ? [`${signed}, exact: no width limits it yet`]
    : [
        count(width, "bit"),
        width <= MOST_BITS
          ? `${value}${signed < 0n && width > 1 ? ` (signed ${signed})` : ""}`
          : `the first ${MOST_BITS} are shown`,
        describeFields(bits).join(" "),
      ];
  return [
    make(
      "h2",
      {},
      make("code", {}, name),
      make("span", { class: "aside" }, facts.filter(Boolean).join(" · ")),
      before !== undefined && before !== value && make("span", { class: "key changed" }, "changed"),
      marks !== 0n && make("span", { class: "key undefined" }, "undefined"),
      close,
    ),
    make("div", { class: classes("bits", width < 8 && "few") }, drawGroups(bits)),
  ];
}
