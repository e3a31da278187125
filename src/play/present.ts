// The engine's spans, diagnostics and values, as the playground shows them.
import { bitLength } from "../bits/bits.js";
import type { Finding } from "../check/finding.js";
import { hasWidth, isNumeric, type Value } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import { changesOf, readKey } from "../run/state.js";
import { formatValue } from "../run/trace.js";
import { MAX_XLEN, type Register } from "../spec/model.js";
import { CIA, stateKeys, type StateKey } from "../spec/registers.js";
import { hex, hexDigits } from "../text/numbers.js";
import { placeOf, positionOf, type Span } from "../text/source.js";
import type { NamedRange, Place, Problem, ShownBits, ShownValue } from "./view.js";

/** The text of a longer value is cut short. */
const MOST_CHARACTERS = 400;
const MOST_RUNS = 64;

export function placeFor(span: Span): Place {
  return { file: span.source.name, line: positionOf(span).line, from: span.start, to: span.end };
}

export function problemFor(finding: Finding): Problem {
  const { severity, code, message, span, hints = [], related = [], fix } = finding;
  return {
    severity,
    code,
    message,
    place: span && placeFor(span),
    hints: [...related.map((other) => `${other.message} ${placeOf(other.span)}`), ...hints],
    fix: fix && {
      title: fix.title,
      edits: fix.edits.map(({ span: { start, end }, text }) => ({ from: start, to: end, text })),
    },
  };
}

function shortened(text: string): string {
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}

/** `xlen` is the width at which the code that holds the value is running. */
export function shownValue(name: string, value: Value, xlen: number, isFresh = false): ShownValue {
  const text = shortened(formatValue(value));
  if (!isNumeric(value) || !hasWidth(value)) return { name, text, isFresh };
  const bits = { width: value.width, value: value.value, marks: value.marks };
  return isExact(bits, xlen)
    ? { ...shownBits(name, bits, xlen), isFresh }
    : { name, text, bits, isFresh };
}

/** A loop runs an element wider than any register only so that nothing overflows. */
function isExact({ width }: ShownBits, xlen: number): boolean {
  return xlen > MAX_XLEN && width === xlen;
}

export function shownBits(name: string, bits: ShownBits, xlen = MAX_XLEN): ShownValue {
  if (!isExact(bits, xlen)) return { name, text: digitsOf(bits), bits };
  const number = BigInt.asIntN(bits.width, bits.value);
  const width = 8 * Math.ceil((bitLength(number < 0n ? ~number : number) + 1) / 8);
  const [value, marks] = [BigInt.asUintN(width, number), BigInt.asUintN(width, bits.marks)];
  const text = number < 0n ? `-${hex(-number)}` : hex(number);
  return { name, text, bits: { width, value, marks, isExact: true } };
}

/** Every digit, so that values of one width line up. */
function digitsOf({ width, value }: ShownBits): string {
  return width < 8 ? `0b${value.toString(2).padStart(width, "0")}` : `0x${hexDigits(value, width)}`;
}

/**
 * What differs between `start` and `now`, and the `written` slots even if they do not. What was
 * written, or differs from `before`, is fresh.
 */
export function shownChanges(
  start: Machine,
  before: Machine,
  now: Machine,
  written: ReadonlySet<number>,
): ShownValue[] {
  const [all, recent] = [changesOf(start, now), changesOf(before, now)];
  const names = new Set(
    [all.final, all.ignore ?? {}, recent.final].flatMap((state) => Object.keys(state)),
  );
  const registers = [...stateKeys(now.spec).values()]
    .filter(
      ({ key, register, slot }) =>
        written.has(slot) || (names.has(key) && register.slot !== CIA.slot),
    )
    .map((key) => shownKey(key, before, now, written.has(key.slot)));
  const freshBytes = Object.keys(recent.final.mem ?? {}).map(BigInt);
  const runs = Object.entries(all.final.mem ?? {}).map(([address, bytes]): ShownValue => {
    const [first, size] = [BigInt(address), BigInt(bytes.length / 2)];
    return {
      name: `mem[${address}]`,
      text: shortened(bytes.replace(/..(?!$)/g, "$& ")),
      isFresh: freshBytes.some((at) => at >= first && at < first + size),
    };
  });
  const rest = runs.length - MOST_RUNS;
  return [
    ...registers,
    ...runs.slice(0, MOST_RUNS),
    ...(rest > 0 ? [{ name: "mem", text: `and ${rest} more places` }] : []),
    ...Object.entries(all.ignore?.mem ?? {})
      .slice(0, MOST_RUNS)
      .map(([at, mask]) => ({ name: `mem[${at}]`, text: shortened(`undefined: ${mask}`) })),
  ];
}

function shownKey(key: StateKey, before: Machine, now: Machine, isWritten: boolean): ShownValue {
  const [{ width, value, marks }, old] = [readKey(now, key), readKey(before, key)];
  const fields = width === key.register.width ? fieldsOf(key.register) : [];
  const bits = { width, value, marks, before: old.value, fields };
  const text = key.register.holdsNumbers ? String(value) : width < 8 ? digitsOf(bits) : hex(value);
  return {
    name: key.key,
    text,
    bits,
    isFresh: isWritten || value !== old.value || marks !== old.marks,
  };
}

function fieldsOf({ fields }: Register): NamedRange[] {
  return [...fields].map(([name, range]) => ({ ...range, label: name.toUpperCase() }));
}
