import { formatInstruction } from "../../asm/disassemble.js";
import { wordsAsData } from "../../asm/words.js";
import { Trap } from "../../machine/trap.js";
import { prefixedOf } from "../../prefix/prefixed.js";
import type { Random } from "../../search/random.js";
import { codeReachedBy } from "../../search/reach.js";
import { Sampler } from "../../search/sampler.js";
import type { Values } from "../../search/states.js";
import { runCase } from "../../search/trial.js";
import { drawValue } from "../../search/values.js";
import { wordsFor, type Decoded } from "../../spec/codec.js";
import { XLEN, type Instruction, type Prefix, type Spec } from "../../spec/model.js";
import { splitWords } from "../../spec/pieces.js";
import { specialiseInstruction, type Options } from "../../specialise/specialise.js";
import { attempt } from "../../text/diagnostic.js";
import { positionOf, type Snippet } from "../../text/source.js";
import { both, otherThan, SIDES, type Pair, type SideName } from "../../text/pair.js";
import type { Counterexample } from "../result.js";
import { settingFor } from "./block-inputs.js";
import { bitsOf, Fields, SPARE } from "./fields.js";
import { PREFIX, prefixedBehaviours } from "./prefixed.js";
import { replayBlocks } from "./replay-blocks.js";
import { replayVectors, type Program } from "./replay-vectors.js";
import { specialisedPair } from "./subject.js";
import type { Drawn, Operand, Point, Run, RunOptions, Subject } from "./subject.js";

/** The registers of a vector operand that follow it when a counterexample is renumbered. */
const VECTOR_LENGTH = 16;

export interface InstructionPair {
  readonly specs: Pair<Spec>;
  readonly instructions: Pair<Instruction>;
  readonly prefixes?: Pair<Prefix>;
  /** Names that neither side defines, with their widths. Each is one more input. */
  readonly free?: ReadonlyMap<string, number>;
}

/** An instruction, by itself or under a prefix. */
export class InstructionSubject implements Subject {
  readonly name: string;
  /** Its name with no prefix. */
  readonly mnemonic: string;
  readonly specs: Pair<Spec>;
  readonly code: Pair<readonly Snippet[]>;
  readonly mayFault = true;
  readonly shrinking: number;
  readonly fields: Fields;
  readonly #pair: InstructionPair;
  /** With the free names as fields. */
  readonly #instructions: Pair<Instruction>;
  readonly #samplers: Pair<Sampler>;
  readonly #decoded = new WeakMap<Point["inputs"], Pair<Decoded>>();

  constructor(pair: InstructionPair, values: Pair<Values>) {
    const { specs, instructions, prefixes, free = new Map<string, number>() } = pair;
    const targets = both((side) => ({ instruction: instructions[side], prefix: prefixes?.[side] }));
    const extra = [...free].map(([name, width]) => [name, { width }] as const);
    this.name = `${prefixes?.new.name ?? ""}${instructions.new.name}`;
    this.mnemonic = instructions.new.name;
    this.specs = specs;
    this.code = both((side) => codeReachedBy(specs[side], targets[side]));
    this.shrinking = prefixes ? 200 : 800;
    this.#pair = pair;
    this.#instructions = both((side) => {
      const own = instructions[side];
      return free.size === 0 ? own : { ...own, fields: new Map([...own.fields, ...extra]) };
    });
    this.fields = new Fields(this.#instructions);
    this.#samplers = both((side) => new Sampler(values[side], targets[side]));
  }

  draw(random: Random, parent?: Point): Drawn | undefined {
    const side = random.oneIn(2) ? "old" : "new";
    const sampler = this.#samplers[side];
    const instruction = this.#pair.instructions[side];
    // A side may be too faulty to say what its forms are.
    const draft = attempt([], () => {
      if (parent) {
        const decoded = { ...this.decode(parent.inputs)[side], instruction };
        return sampler.varied({ ...parent, decoded }, random);
      }
      const form = sampler.form(random);
      return form && sampler.draft(form, random);
    });
    if (!draft) return undefined;
    const { decoded, ...state } = draft.start;
    const inputs = this.fields.inputsFor(side, decoded.fields);
    if (decoded.under) inputs.set(PREFIX, decoded.under.bits);
    else if (random.oneIn(16)) inputs.set(SPARE, random.bits(32));
    for (const [name, width] of this.#pair.free ?? []) inputs.set(name, drawValue(random, width));
    return { point: { ...state, inputs }, filler: draft.filler };
  }

  decode(inputs: Point["inputs"]): Pair<Decoded> {
    const { prefixes } = this.#pair;
    const decoded =
      this.#decoded.get(inputs) ??
      both((side) => ({
        instruction: this.#instructions[side],
        fields: this.fields.valuesOf(side, inputs),
        under: prefixes && { prefix: prefixes[side], bits: inputs.get(PREFIX) ?? 0n },
      }));
    this.#decoded.set(inputs, decoded);
    return decoded;
  }

  run(side: SideName, point: Point, options?: RunOptions): Run {
    const decoded = this.decode(point.inputs)[side];
    return runCase(this.specs[side], { ...point, decoded }, options);
  }

  operandsOf(inputs: Point["inputs"]): Operand[] {
    const [spec, decoded] = [this.specs.old, this.decode(inputs).old];
    const prefixed = decoded.under && attempt([], () => prefixedOf(spec, decoded));
    const extended = prefixed instanceof Trap ? undefined : prefixed?.registers;
    return decoded.instruction.syntax.operands.flatMap(({ name }) => {
      const { file = "", means } = decoded.instruction.fields.get(name) ?? {};
      const [register, input] = [spec.registers.get(file), this.fields.inputOf("old", name)];
      if (!register || input === undefined) return [];
      const { number = decoded.fields.get(name) ?? 0n, isVector } = extended?.get(name) ?? {};
      const slot =
        register.slot + Math.floor(Number(number) / (means === "bit" ? register.width : 1));
      return { input, slot, count: isVector ? VECTOR_LENGTH : means === "pair" ? 2 : 1 };
    });
  }

  behaviours(options: Options): ReturnType<Subject["behaviours"]> {
    const [{ specs, prefixes }, instructions] = [this.#pair, this.#instructions];
    const terms = both((side) => this.fields.termsOf(side, options.unknowns));
    if (prefixes) return prefixedBehaviours({ specs, instructions, prefixes, terms }, options);
    return [
      specialisedPair(options, (side, own) => ({
        residual: specialiseInstruction(specs[side], instructions[side], terms[side], own),
      })),
    ];
  }

  confirm(point: Point): Counterexample | undefined {
    for (const program of this.#programs(this.decode(point.inputs))) {
      const found = replayVectors(this.specs, this.name, program, point);
      if (found) return found;
    }
    return this.#pair.free?.size ? this.#confirmAsBlocks(point) : undefined;
  }

  #textOf(side: SideName, decoded: Decoded): string | undefined {
    return attempt([], () => formatInstruction(this.specs[side], decoded));
  }

  /** The ways to put one point to both sides, the most readable first. */
  *#programs(decoded: Pair<Decoded>): Generator<Program> {
    const texts = both((side) => this.#textOf(side, decoded[side]));
    const words = both((side) => wordsFor(this.specs[side], decoded[side]));
    const asData = (data: readonly number[], side: SideName): Program => ({
      words: data,
      label: `${wordsAsData(data)} (${side}: ${texts[side] ?? this.name})`,
    });
    for (const label of new Set([texts.old, texts.new])) {
      if (label === undefined) continue;
      const isSame = words.old !== undefined && words.old.join() === words.new?.join();
      if (isSame) yield { asm: [label], words: words.old, label };
      yield { asm: [label], label };
    }
    for (const side of SIDES) {
      const [own, { encoding }] = [words[side], decoded[side].instruction];
      if (!own || !encoding) continue;
      yield asData(own, side);
      // Bits that this side ignores, and that the other requires.
      const other = decoded[otherThan(side)].instruction.encoding?.mask ?? 0n;
      const ignored = other & ~encoding.mask & ~bitsOf(encoding);
      const flips = splitWords(ignored, encoding, this.specs[side].widths.word);
      const flipped = own.map(
        (word, at) => (word ^ (flips[at + flips.length - own.length] ?? 0)) >>> 0,
      );
      if (ignored) yield asData(flipped, side);
    }
  }

  /** No vector can give a name a value, but `eval` can. */
  #confirmAsBlocks(point: Point): Counterexample | undefined {
    const { instructions, free = [] } = this.#pair;
    const names = Object.fromEntries(
      [...free].map(([name, width]) => [
        name,
        settingFor({ width, isGuessed: width === XLEN }, point.inputs.get(name) ?? 0n),
      ]),
    );
    const calls = both((side) => {
      const instruction = instructions[side];
      const decoded = { ...this.decode(point.inputs)[side], instruction };
      const code = instruction.body.takeovers[0]?.block ?? instruction.body.code;
      const as = { decoded, text: this.#textOf(side, decoded) ?? this.name };
      return { code, line: positionOf(code.span).line, names, as };
    });
    return replayBlocks(this.specs, calls, [], point);
  }
}
