import { expect, test } from "vitest";
import { assemble } from "../../src/asm/assemble.js";
import { formatInstruction } from "../../src/asm/disassemble.js";
import { Machine } from "../../src/machine/machine.js";
import { Trap } from "../../src/machine/trap.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { prefixedOf } from "../../src/prefix/prefixed.js";
import { profileOf } from "../../src/prefix/profile.js";
import { loadProgram, run } from "../../src/run/run.js";
import { applyState, changesOf } from "../../src/run/state.js";
import { step } from "../../src/step/step.js";
import { rolesOf } from "../../src/spec/roles.js";
import { wholeFile } from "../../src/text/source.js";

const spec = bundledSpec();
const prefix = spec.prefixes.get("sv.");
const PREFIXABLE = [...spec.instructions.values()].filter(
  (each) => !(profileOf(spec, prefix, each) instanceof Trap),
);
const ROUNDS = Number(process.env.ROUNDS ?? 1);

function seeded(seed) {
  let state = BigInt(seed);
  const word = () =>
    (state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n));
  const below = (limit) => Number((word() >> 33n) % BigInt(limit));
  return { word, below, pick: (items) => items[below(items.length)] };
}

const kindOf = (instruction) =>
  profileOf(spec, prefix, instruction).known.get("profile").members.get("kind").text;
const isMemory = (instruction) => ["displaced", "indexed"].includes(kindOf(instruction));
const has = (trait, { name }) => spec.traits.get(trait).includes(name);
const isPacked = (instruction) =>
  has("packs-bits", instruction) || has("packs-nibbles", instruction);

/** Random values for the fields that assembly can set. `registers` picks those of the register operands. */
function decodedWith(instruction, random, registers) {
  const fields = new Map(random.pick(instruction.syntax.mnemonics).flags);
  for (const [at, { name }] of instruction.syntax.operands.entries()) {
    const kind = instruction.fields.get(name);
    fields.set(
      name,
      BigInt(
        kind.file
          ? registers(kind, at, name)
          : name === "spr"
            ? random.pick([8, 9])
            : random.below(2 ** kind.width),
      ),
    );
  }
  return { instruction, fields };
}

function machineWith(random, state) {
  const machine = new Machine(spec);
  const value = () =>
    random.pick([0n, 1n, -1n, BigInt(random.below(300)), random.word(), random.word()]);
  const registers = Array.from({ length: 64 }, (_, n) => [
    [`r${n}`, value()],
    [`f${n}`, value()],
    [`cr${n}`, random.below(16)],
  ]);
  applyState(
    machine,
    {
      ...Object.fromEntries(registers.flat()),
      lr: 0x3000,
      tar: 0x4000,
      ctr: random.below(4),
      xer: random.below(4) << 29,
      ...state,
    },
    () => undefined,
  );
  // Every address reads as something, and stores are kept.
  const load = machine.load.bind(machine);
  machine.load = (address, size) =>
    machine.memory.page(address & ~0xfffn)
      ? load(address, size)
      : { value: BigInt.asUintN(8 * size, address * 0x9e3779b97f4a7c15n), marks: 0n };
  return machine;
}

/** What some steps change, apart from `pc`, and the trap that they end in. */
function effectOf(seed, state, action) {
  const machine = machineWith(seeded(seed), state);
  const start = machine.copy();
  const trap = action(machine)?.trap;
  const { pc, ...final } = changesOf(start, machine).final;
  return { pc, final, trap };
}

const withoutSummary = ({ xer, ...final }, before = 0n) => ({
  ...final,
  xer: BigInt(xer ?? before) & ~0x80000000n,
});

test("scalar identity: a prefix of zeros changes nothing but SO and the link", () => {
  const random = seeded(1);
  for (const instruction of PREFIXABLE) {
    for (let round = 0; round < 3 * ROUNDS; round++) {
      const decoded = decodedWith(instruction, random, ({ width }) => random.below(2 ** width));
      const [seed, mode32, carry] = [
        random.word(),
        Number(round % 3 === 2),
        BigInt(random.below(2) << 29),
      ];
      const state = { vl: 1, maxvl: 1, xer: carry, mode32 };
      const plain = effectOf(seed, state, (machine) => step(machine, decoded).trap);
      const prefixed = effectOf(
        seed,
        state,
        (machine) => step(machine, { ...decoded, under: { prefix, bits: 0n } }).trap,
      );
      // An overflow sets XER.SO, and so CR0.SO, only without the prefix.
      const sameField = (final) =>
        decoded.fields.get("OE") && decoded.fields.get("Rc") ? { ...final, cr0: undefined } : final;
      const expected = {
        ...withoutSummary(sameField(plain.final), carry),
        ...(plain.final.lr === "0x10004" && { lr: "0x10008" }),
      };
      const text = formatInstruction(spec, decoded);
      expect(withoutSummary(sameField(prefixed.final), carry), text).toEqual(expected);
      expect([prefixed.trap, prefixed.pc], text).toEqual([
        plain.trap,
        plain.pc === "0x10004" ? "0x10008" : plain.pc,
      ]);
    }
  }
  expect(PREFIXABLE.length).toBeGreaterThan(230);
});

test("an unmasked vector instruction equals its unrolled scalar sequence", () => {
  const random = seeded(2);
  // These have a loop that is not a row of scalar instructions.
  const unrollable = PREFIXABLE.filter(
    (each) =>
      kindOf(each) !== "branch" &&
      !isPacked(each) &&
      each.name !== "madded" &&
      (isMemory(each) || rolesOf(spec, each).results.length > 0),
  );
  for (const instruction of unrollable) {
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const vl = 1 + random.below(4);
      // Vectors of CR fields must stay within the eight that a scalar instruction can name.
      const base = decodedWith(instruction, random, ({ file, means }, at) =>
        means === "bit"
          ? random.below(4)
          : file === "CRF"
            ? 0
            : 4 + 4 * (isMemory(instruction) ? at : random.below(3)),
      );
      const registers = [...base.fields.keys()].filter((name) => instruction.fields.get(name).file);
      const text = formatInstruction(spec, base)
        .replace(/^\S+/, "sv.$&")
        .replace(/\b(c?r|f)\d+/g, "$&.v");
      const bits = instruction.syntax.operands.map(
        ({ name }) => instruction.fields.get(name).means === "bit",
      );
      const asm = text.replace(/(?<= ).*/, (operands) =>
        operands
          .split(",")
          .map((operand, at) => (bits[at] ? `*${operand}` : operand))
          .join(),
      );
      const [{ decoded }] = assemble(spec, wholeFile({ name: "", text: asm }), 0n).instructions;
      const [seed, isRecording] = [random.word(), /^\S*\.( |$)/.test(text)];
      const state = { vl, maxvl: vl, xer: 0 };
      const vector = effectOf(seed, state, (machine) => step(machine, decoded).trap);
      const unrolled = effectOf(seed, state, (machine) => {
        const record = instruction.effects.includes("CR1") ? 1 : 0;
        const slotOf = (n) => spec.registers.get("CRF").slot + n;
        for (let i = 0; i < vl; i++) {
          const moved = registers.map((name) => [
            name,
            base.fields.get(name) +
              BigInt(instruction.fields.get(name).means === "bit" ? 4 * i : i),
          ]);
          const kept = machine.read(slotOf(record));
          const { trap } = step(machine, {
            instruction,
            fields: new Map([...base.fields, ...moved]),
          });
          if (trap) return trap;
          const overflowed = (machine.read(spec.registers.get("XER").slot).value >> 31n) & 1n;
          machine.write(spec.registers.get("XER").slot, { value: 0n, marks: 0n }, 1n << 31n);
          if (!isRecording) continue;
          machine.write(
            slotOf(8 + i),
            { value: machine.read(slotOf(record)).value & ~overflowed, marks: 0n },
            15n,
          );
          machine.write(slotOf(record), kept, 15n);
        }
        return undefined;
      });
      const { srcstep: _source, dststep: _result, ...final } = vector.final;
      expect([final, vector.trap], asm).toEqual([unrolled.final, unrolled.trap]);
    }
  }
  expect(unrollable.length).toBeGreaterThan(220);
});

test("stopping after each element and resuming from the state alone changes nothing", () => {
  const random = seeded(3);
  const interrupted = new Set();
  for (const instruction of PREFIXABLE) {
    const isVaried = isPacked(instruction) || ["add", "bc"].includes(instruction.name);
    // A load with update is illegal whenever RA and RT happen to be equal.
    const rounds = isVaried ? 20 : has("load-update", instruction) ? 4 : 1;
    for (let round = 0; round < rounds * ROUNDS; round++) {
      const plain = decodedWith(instruction, random, ({ file, means, width }) =>
        file === "CRF"
          ? means === "bit"
            ? random.below(4)
            : 0
          : 2 ** (width - 2) + random.below(4),
      );
      // Every operand is a vector from register 32 or CR0, so no mask is overwritten.
      const vectors = profileOf(spec, prefix, instruction).slots.reduce(
        (all, { first }) => all | (1n << BigInt(23 - first)),
        0n,
      );
      const candidates = Array.from({ length: 200 }, () => ({
        ...plain,
        under: {
          prefix,
          bits:
            ((random.word() >> 40n) & random.pick([0x700fffn, 0xf0c01fn, 0xffffffn, 0x00001fn])) |
            vectors,
        },
      }));
      const decoded = candidates.find((each) => !(prefixedOf(spec, each) instanceof Trap));
      const text = formatInstruction(spec, decoded);
      const program = assemble(spec, wholeFile({ name: "", text }), 0x10000n);
      const [seed, state] = [random.word(), { vl: 2 + random.below(5), maxvl: 8 }];
      const through = (elements) => (machine) => {
        loadProgram(machine, program);
        for (let stops = 0; ; stops++) {
          const { steps, trap } = run(machine, { program, steps: 1, elements });
          if (steps === 1 || trap) return trap;
          if (stops > 0) interrupted.add(instruction.name);
        }
      };
      expect(effectOf(seed, state, through(1)), text).toEqual(
        effectOf(seed, state, through(undefined)),
      );
    }
  }
  expect(interrupted.size).toBeGreaterThan(100);
});
