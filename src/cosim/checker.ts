// Judges what a core says that it retired, by running the same step on the model.
import { ones } from "../bits/bits.js";
import type { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay, type MemoryWrite } from "../machine/overlay.js";
import { hexBytes } from "../run/state.js";
import type { Spec } from "../spec/model.js";
import { formatRange } from "../spec/pieces.js";
import { CIA, isKeyFor, maskOf, keysAt, NIA, stateKeys, type StateKey } from "../spec/registers.js";
import { attempt, fail } from "../text/diagnostic.js";
import { hex } from "../text/numbers.js";
import { suggest } from "../text/suggest.js";
import { blame, type Spot } from "../vectors/blame.js";
import type { Mismatch } from "../vectors/compare.js";
import { lineAt, namesOfBits, runsIn } from "../vectors/results.js";
import { loadsFrom, type LogLine } from "./log-line.js";
import type { Done, Model } from "./model.js";

/** A step, and the registers as they were before it. */
interface Judged {
  readonly done: Done;
  readonly before: Machine;
}

export interface Verdict {
  /** The step that the mismatches are about. For a wrong `pc`, that is the one before. */
  readonly done: Done | undefined;
  /** Whether the model has taken a step for this line. */
  readonly hasStepped: boolean;
  readonly mismatches: readonly Mismatch[];
}

const NOTHING = "nothing";
const UNLOGGED = ["mem", "trap"];

export class Checker {
  readonly #model: Model;
  readonly #spec: Spec;
  /** By slot: the bits that the core does not log. */
  readonly #unlogged = new Map<number, bigint>();
  readonly #ignored: ReadonlySet<string>;
  #previous: Judged | undefined;

  /** `ignored` names what a core leaves out of its log: keys, a register file, `mem` or `trap`. */
  constructor(model: Model, ignored: readonly string[] = []) {
    this.#model = model;
    this.#spec = model.machine.spec;
    this.#ignored = new Set(ignored.map((name) => name.trim().toLowerCase()));
    const keys = stateKeys(this.#spec);
    for (const name of this.#ignored) {
      const named = [...keys.values()].filter(({ key, register }) =>
        [key, register.key].includes(name),
      );
      if (named.length === 0 && !UNLOGGED.includes(name))
        fail("usage", `${name} is not part of the state`, undefined, suggest(name, keys.keys()));
      for (const key of named)
        this.#unlogged.set(key.slot, (this.#unlogged.get(key.slot) ?? 0n) | maskOf(key));
    }
  }

  check(line: LogLine): Verdict {
    const model = this.#model;
    const { machine } = model;
    // After a branch on an undefined bit, the core may have gone either way.
    if (machine.read(CIA.slot).marks !== 0n)
      machine.write(CIA.slot, { value: line.pc, marks: 0n }, ones(this.#spec.widths.xlen));
    if (machine.pc !== line.pc) return this.#refuse(this.#wrongAddress(line.pc), this.#previous);
    const before = machine.withSameMemory();
    if (line.interrupt === undefined) model.step(1, line.elements, line.reads);
    else model.takePending();
    let [done] = model.collect();
    const refusal =
      done || line.interrupt === undefined ? undefined : model.interrupt(line.interrupt);
    if (refusal !== undefined)
      return this.#refuse({
        key: "interrupt",
        expected: `none, as ${refusal}`,
        actual: line.interrupt ?? "",
      });
    done ??= model.collect()[0];
    if (!done)
      return this.#refuse({ key: "end", expected: "no more instructions", actual: "another" });
    const judged = (this.#previous = { done, before });
    const events = this.#events(line, judged);
    const mismatches =
      events.length > 0 ? events : [...this.#loads(line, done), ...this.#writes(line, judged)];
    return { done, hasStepped: true, mismatches };
  }

  #refuse(mismatch: Mismatch, judged?: Judged): Verdict {
    return { done: judged?.done, hasStepped: false, mismatches: [mismatch] };
  }

  #wrongAddress(actual: bigint): Mismatch {
    const expected = this.#model.machine.pc;
    const bits = runsIn(expected ^ actual, this.#spec.widths.xlen).map(formatRange);
    const mismatch = { key: "pc", expected: hex(expected), actual: hex(actual), bits };
    const spot = { slot: CIA.slot, mask: expected ^ actual };
    return this.#previous ? explained(mismatch, this.#previous, spot) : mismatch;
  }

  /** Whether it was the same instruction, and ended in the same way. If not, its writes say no more. */
  #events(line: LogLine, judged: Judged): Mismatch[] {
    const own = judged.done.line;
    const logsTraps = !this.#ignored.has("trap") && (line.writes ?? line.trap) !== undefined;
    const pairs = [
      ["interrupt", own.interrupt, line.interrupt],
      ["code", own.code.join(" "), (own.code.length > 0 && line.code) || own.code.join(" ")],
      ["trap", own.trap, logsTraps ? line.trap : own.trap],
      ["elements", own.elements?.toString(), own.elements && line.elements?.toString()],
    ] as const;
    const [key, expected, actual] = pairs.find(([, one, other]) => one !== other) ?? [];
    if (key === undefined) return [];
    const mismatch = { key, expected: expected ?? "none", actual: String(actual ?? "none") };
    return [key === "trap" ? explained(mismatch, judged) : mismatch];
  }

  /** A core may load more than the instruction asks for. */
  #loads({ reads }: LogLine, { line }: Done): Mismatch[] {
    if (!reads || !line.reads || this.#ignored.has("mem")) return [];
    const logged = bytesIn(reads);
    return loadsFrom(this.#spec, line.reads, () => undefined).flatMap(
      ({ address, size, contents }) => {
        const { marks } = this.#model.machine.memory.load(address, size);
        const key = `reads[${hex(address)}]`;
        return differing(key, { address, size, contents: { ...contents, marks } }, (at) =>
          logged.get(at),
        );
      },
    );
  }

  #writes({ writes }: LogLine, judged: Judged): Mismatch[] {
    if (!writes) return [];
    const { machine } = this.#model;
    const adopted = new Overlay(machine);
    const mismatches: Mismatch[] = [];
    const slots = new Set([...judged.done.writes.registers.keys(), ...writes.registers.keys()]);
    slots.delete(NIA.slot);
    for (const slot of slots) {
      // What a core does not write, it keeps.
      const [own, old] = [machine.read(slot), judged.before.read(slot)];
      const { contents, mask: given } = writes.registers.get(slot) ?? { contents: old, mask: 0n };
      const value = (contents.value & given) | (old.value & ~given);
      const known = ~(this.#unlogged.get(slot) ?? 0n) & (given | ~old.marks);
      const wrong = (value ^ own.value) & ~own.marks & known;
      const keys = keysAt(this.#spec, [slot]);
      if (keys.length > 0)
        adopted.write(slot, { value, marks: 0n }, known & ones(keys[0]?.register.width ?? 0));
      if (wrong === 0n) continue;
      for (const key of keys.filter((each) => isKeyFor(each, wrong) && wrong & maskOf(each))) {
        const part = (whole: bigint): bigint => (whole & maskOf(key)) >> shiftOf(key);
        const mismatch = {
          key: key.key,
          expected: hex(part(own.value)),
          actual: given & maskOf(key) ? hex(part(value)) : `${hex(part(value))}, not written`,
          bits: namesOfBits(key, part(wrong)),
        };
        mismatches.push(explained(mismatch, judged, { slot, mask: wrong & maskOf(key) }));
      }
    }
    if (!this.#ignored.has("mem")) mismatches.push(...this.#stores(writes.stores, judged));
    adopted.stores.push(...writes.stores);
    this.#model.adopt(adopted);
    return mismatches;
  }

  #stores(logged: readonly MemoryWrite[], judged: Judged): Mismatch[] {
    const { writes, overwritten } = judged.done;
    if (logged.length === 0 && writes.stores.length === 0) return [];
    const model = this.#model;
    const [theirs, own, old] = [logged, writes.stores, overwritten.toReversed()].map(bytesIn);
    const kept = (at: bigint): bigint | undefined =>
      model.isMemory(at, 1) ? old?.get(at) : undefined;
    const stored = [...new Map(writes.stores.map((each) => [each.address, each])).values()];
    const wrong = stored.flatMap(({ address, size }) => {
      const expected = {
        address,
        size,
        contents: model.isMemory(address, size)
          ? model.machine.load(address, size)
          : writes.load(address, size),
      };
      const found = differing(
        `mem[${hex(address)}]`,
        expected,
        (at) => theirs?.get(at) ?? kept(at),
      );
      return found.map((mismatch) => explained(mismatch, judged, { address }));
    });
    const isStray = (at: bigint, byte: bigint): boolean => {
      const { value, marks } = model.machine.memory.load(at, 1);
      return !own?.has(at) && (!model.isMemory(at, 1) || ((value ^ byte) & ~marks) !== 0n);
    };
    const strays = logged.filter((store) => [...bytesIn([store])].some((each) => isStray(...each)));
    return [
      ...wrong,
      ...strays.map(({ address, size, contents }) => {
        const expected = own?.has(address) ? "fewer bytes" : NOTHING;
        const actual = hexBytes(contents.value, size);
        return explained({ key: `mem[${hex(address)}]`, expected, actual }, judged);
      }),
    ];
  }
}

const shiftOf = ({ register, last }: StateKey): bigint => BigInt(register.width - 1 - last);

/** A later access wins. */
function bytesIn(accesses: readonly MemoryWrite[]): Map<bigint, bigint> {
  const bytes = new Map<bigint, bigint>();
  for (const { address, size, contents } of accesses)
    for (let at = 0; at < size; at++)
      bytes.set(after(address, at), (contents.value >> BigInt(8 * at)) & 0xffn);
  return bytes;
}

/** The bits of a run of memory are numbered as it is shown, from the top of its first byte. */
function differing(
  key: string,
  { address, size, contents }: MemoryWrite,
  byteAt: (address: bigint) => bigint | undefined,
): Mismatch[] {
  const bytes = Array.from({ length: size }, (_, at) => byteAt(after(address, at)));
  const expected = hexBytes(contents.value, size);
  const actual = bytes.map((byte) => (byte === undefined ? "--" : hexBytes(byte, 1))).join("");
  if (actual.includes("-")) return [{ key, expected, actual }];
  const [own, theirs, marks] = [expected, actual, hexBytes(contents.marks, size)].map((digits) =>
    BigInt(`0x${digits}`),
  );
  const wrong = ((own ?? 0n) ^ (theirs ?? 0n)) & ~(marks ?? 0n);
  return wrong === 0n
    ? []
    : [{ key, expected, actual, bits: runsIn(wrong, 8 * size).map(formatRange) }];
}

/** With the line of pseudocode that wrote a spot, or else the first line of the instruction's. */
function explained(mismatch: Mismatch, { done, before }: Judged, spot?: Spot): Mismatch {
  const { decoded, overwritten } = done;
  if (!decoded) return mismatch;
  const start = before.copy();
  start.memory.faults = [];
  for (const { address, size, contents } of overwritten.toReversed())
    start.save(address, size, contents);
  const { span, element, computedAt } =
    (spot && attempt([], () => blame(start, decoded, spot))) || {};
  const { body } = decoded.instruction;
  if (!span)
    return { ...mismatch, definedAt: lineAt((body.takeovers[0]?.block ?? body.code).span) };
  return {
    ...mismatch,
    setAt: lineAt(span),
    ...(element !== undefined && { element }),
    ...(computedAt && { computedAt: lineAt(computedAt) }),
  };
}
