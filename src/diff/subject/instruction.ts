import { assembleOne } from "../../asm/assemble.js";
import { formatInstruction } from "../../asm/disassemble.js";
import { truth } from "../../interp/known/values.js";
import type { Term } from "../../ir/ir.js";
import { startOf } from "../../machine/machine.js";
import { Overlay } from "../../machine/overlay.js";
import { Trap } from "../../machine/trap.js";
import { prefixedOf } from "../../prefix/prefixed.js";
import { whenAssumed } from "../../prove/assumption.js";
import type { Behaviour } from "../../prove/conditions.js";
import { ELEMENTS } from "../../prove/induction/run.js";
import { unstoppableIn } from "../../prove/page-loops.js";
import type { Point, PrefixedStep } from "../../prove/question.js";
import { PREFIX, readingOf } from "../../prove/reading.js";
import { callFunction } from "../../search/advice.js";
import type { Random } from "../../search/random.js";
import { codeReachedBy } from "../../search/reach.js";
import { Sampler } from "../../search/sampler.js";
import type { Values } from "../../search/states.js";
import { machineOf, runCase } from "../../search/trial.js";
import { drawValue } from "../../search/values.js";
import type { Decoded } from "../../spec/codec.js";
import { hookOf } from "../../spec/hooks.js";
import {
  MAX_XLEN,
  type Instruction,
  type Prefix,
  type Spec,
  type SpecFunction,
} from "../../spec/model.js";
import { fieldsOf, specialiseInstruction } from "../../specialise/specialise.js";
import type { Start } from "../../specialise/start.js";
import { contextOf } from "../../step/step.js";
import { attempt } from "../../text/diagnostic.js";
import { positionOf, wholeFile, type Snippet } from "../../text/source.js";
import { both, SIDES, type Pair, type SideName } from "../../text/pair.js";
import { misreadingOf } from "../misreading.js";
import type { Parting, Counterexample } from "../result.js";
import { testOf } from "./assumed.js";
import { settingFor } from "./block-inputs.js";
import { Fields, SPARE } from "./fields.js";
import { programsFor, twice, withPlainNumbers } from "./programs.js";
import { replayBlocks } from "./replay-blocks.js";
import { replayVectors } from "./replay-vectors.js";
import {
  pointOf,
  type Drawn,
  type Operand,
  type Run,
  type RunOptions,
  type Subject,
} from "./subject.js";

/** The registers of a vector operand that follow it when a counterexample is renumbered. */
const VECTOR_LENGTH = 16;

/** Stands for the bits of a prefix that a side cannot assemble. */
const UNWRITTEN = -1n;

export interface InstructionPair {
  readonly specs: Pair<Spec>;
  readonly instructions: Pair<Instruction>;
  readonly prefixes?: Pair<Prefix>;
  readonly assumption: Snippet | undefined;
  /** Whether the new side is given the old one's assembly, and not its bits. */
  readonly isByAssembly?: boolean;
  /** Names that neither side defines, with their widths. Each is one more input. */
  readonly free?: ReadonlyMap<string, number>;
}

/** An instruction, by itself or under a prefix. */
export class InstructionSubject implements Subject {
  readonly name: string;
  /** Its name with no prefix. */
  readonly mnemonic: string;
  readonly specs: Pair<Spec>;
  readonly mayFault = true;
  readonly steps: Pair<PrefixedStep> | undefined;
  readonly assumed: ((start: Start) => Term) | undefined;
  readonly isAssumed: ((point: Point) => boolean) | undefined;
  readonly isReachable: ((point: Point) => boolean) | undefined;
  readonly shrinking: number;
  readonly fields: Fields;
  readonly #pair: InstructionPair;
  /** With the free names as fields. */
  readonly #instructions: Pair<Instruction>;
  /** Most subjects are only shown points that were drawn for another. */
  readonly #samplers: () => Pair<Sampler>;
  #code: Pair<readonly Snippet[]> | undefined;
  readonly #hasPageCode: boolean;
  readonly #decoded = new WeakMap<Point["inputs"], Pair<Decoded>>();

  constructor(pair: InstructionPair, values: Pair<Values>) {
    const { specs, instructions, prefixes, free = new Map<string, number>() } = pair;
    const targets = both((side) => ({ instruction: instructions[side], prefix: prefixes?.[side] }));
    const extra = [...free].map(([name, width]) => [name, { width }] as const);
    this.name = `${prefixes?.new.name ?? ""}${instructions.new.name}`;
    this.mnemonic = instructions.new.name;
    this.specs = specs;
    this.shrinking = prefixes ? 600 : 800;
    this.#pair = pair;
    this.#instructions = both((side) => {
      const own = instructions[side];
      return free.size === 0 ? own : { ...own, fields: new Map([...own.fields, ...extra]) };
    });
    this.fields = new Fields(this.#instructions);
    this.steps =
      prefixes &&
      both((side) => ({
        spec: specs[side],
        instruction: this.#instructions[side],
        prefix: prefixes[side],
        fieldsIn: (unknowns) => this.fields.termsOf(side, unknowns),
      }));
    const { assumption } = pair;
    this.assumed = assumption && ((start) => this.#when(assumption, start));
    const isAssumed = this.assumed && testOf(this.specs.old, this.assumed);
    this.isAssumed = pair.isByAssembly
      ? (point) =>
          this.decode(point.inputs).new.under?.bits !== UNWRITTEN && isAssumed?.(point) !== false
      : isAssumed;
    const hook = prefixes && hookOf(specs.old, "reachable", prefixes.old.name);
    this.isReachable = hook && ((point) => this.#holdsAt(point, hook));
    this.#hasPageCode = SIDES.some((side) => unstoppableIn(specs[side]).size > 0);
    let samplers: Pair<Sampler> | undefined;
    this.#samplers = () => (samplers ??= both((side) => new Sampler(values[side], targets[side])));
  }

  get code(): Pair<readonly Snippet[]> {
    const { specs, instructions, prefixes } = this.#pair;
    return (this.#code ??= both((side) =>
      codeReachedBy(specs[side], { instruction: instructions[side], prefix: prefixes?.[side] }),
    ));
  }

  draw(random: Random, parent?: Point): Drawn | undefined {
    const side = random.oneIn(2) || this.#pair.isByAssembly ? "old" : "new";
    const sampler = this.#samplers()[side];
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
    if (decoded.under && random.oneIn(5)) inputs.set(ELEMENTS, 1n + random.bits(2));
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
    const pair =
      this.#pair.isByAssembly && !this.#decoded.has(inputs)
        ? { old: decoded.old, new: this.#reassembled(decoded) }
        : decoded;
    this.#decoded.set(inputs, pair);
    return pair;
  }

  misreadingAt({ inputs }: Point): Pair<Parting | undefined> | undefined {
    return misreadingOf(this.specs, this.decode(inputs));
  }

  /** The old side's assembly, as both sides would write it. */
  textAt({ inputs }: Point): string {
    return this.#textOf("old", this.decode(inputs).old) ?? "";
  }

  #reassembled({ old, new: recent }: Pair<Decoded>): Decoded {
    const text = this.#textOf("old", old);
    const assembled =
      text === undefined
        ? undefined
        : attempt([], () =>
            assembleOne(
              this.specs.new,
              wholeFile({ name: this.name, text }),
              startOf(this.specs.new),
            ),
          );
    return assembled ?? { ...recent, under: recent.under && { ...recent.under, bits: UNWRITTEN } };
  }

  run(side: SideName, point: Point, options?: RunOptions): Run {
    const decoded = this.decode(point.inputs)[side];
    const elements =
      point.inputs.has(ELEMENTS) && !this.#runsPageCode(point)
        ? point.inputs.get(ELEMENTS)
        : undefined;
    const control = elements === undefined ? undefined : { elements: Number(elements) };
    const trial = runCase(this.specs[side], { ...point, decoded }, { ...options, control });
    // Whether the interrupt comes before the next instruction, if not in this one.
    const values =
      control && !trial.trap ? new Map([[ELEMENTS, truth(control.elements <= 0)]]) : undefined;
    return { ...trial, values };
  }

  /** A page's loop does not say where it can be interrupted, so that is not compared with a loop that does. */
  #runsPageCode(point: Point): boolean {
    if (!this.#hasPageCode) return false;
    const sides = SIDES.filter((side) => {
      const blocks = unstoppableIn(this.specs[side]);
      if (blocks.size === 0) return false;
      let hasRun = false;
      const onPageCode = (block: Snippet): void => void (hasRun ||= blocks.has(block));
      runCase(
        this.specs[side],
        { ...point, decoded: this.decode(point.inputs)[side] },
        { control: { elements: Infinity, onPageCode } },
      );
      return hasRun;
    });
    return sides.length === 1;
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

  behaviours(start: Start): Pair<Behaviour> {
    return both((side) =>
      specialiseInstruction(
        this.specs[side],
        this.#instructions[side],
        this.fields.termsOf(side, start.unknowns),
        start,
      ),
    );
  }

  fixing(inputs: Point["inputs"]): Point["inputs"] {
    return new Map([...this.fields.inputs, PREFIX].map((name) => [name, inputs.get(name) ?? 0n]));
  }

  confirm(point: Point): Counterexample | undefined {
    if (this.isAssumed?.(point) === false) return undefined;
    for (const program of programsFor(this.specs, this.name, this.decode(point.inputs), {
      textOf: (side, decoded) => this.#textOf(side, decoded),
      isRespelt: this.fields.changes.length > 0,
      hasWords: !this.#pair.isByAssembly,
    })) {
      const found =
        replayVectors(this.specs, this.name, program, point) ??
        (point.inputs.has(ELEMENTS)
          ? replayVectors(this.specs, this.name, twice(program), point)
          : undefined);
      if (found) return found;
    }
    return this.#pair.free?.size ? this.#confirmAsBlocks(point) : undefined;
  }

  #holdsAt(point: Point, condition: SpecFunction): boolean {
    const machine = machineOf(this.specs.old, { ...point, decoded: this.decode(point.inputs).old });
    try {
      return (
        attempt([], () =>
          callFunction(
            contextOf(machine, new Overlay(machine), this.decode(point.inputs).old),
            condition,
          ),
        ) !== 0n
      );
    } catch (thrown) {
      if (thrown instanceof Trap) return true;
      throw thrown;
    }
  }

  #when(assumption: Snippet, start: Start): Term {
    const instruction = this.#instructions.old;
    const inputs = this.steps
      ? readingOf([this.steps], "old", start).fields
      : fieldsOf(instruction, start.unknowns, this.fields.termsOf("old", start.unknowns));
    return whenAssumed(this.specs.old, assumption, { inputs, instruction }, start);
  }

  #textOf(side: SideName, decoded: Decoded): string | undefined {
    const text = attempt([], () => formatInstruction(this.specs[side], decoded));
    const isSuffixShared = SIDES.every(
      (each) => this.#pair.prefixes?.[each].hasVectorSuffix !== false,
    );
    return isSuffixShared ? text : text?.replace(/\b(\w+)\.v\b/g, "*$1");
  }

  /** Assembly that one side takes and the other refuses, from the forms of a point. */
  refusalAt(point: Point): Counterexample | undefined {
    const decoded = this.decode(point.inputs);
    const texts = SIDES.flatMap((side) => this.#textOf(side, decoded[side]) ?? []).map((text) =>
      this.steps ? text : withPlainNumbers(this.specs.old, text),
    );
    const found = texts.flatMap(
      (label) =>
        replayVectors(
          this.specs,
          this.name,
          { asm: [label], label, mayBeRefused: true },
          pointOf(point.inputs),
        ) ?? [],
    );
    return found[0];
  }

  /** No vector can give a name a value, but `eval` can. */
  #confirmAsBlocks(point: Point): Counterexample | undefined {
    const { instructions, free = [] } = this.#pair;
    const names = Object.fromEntries(
      [...free].map(([name, width]) => [
        name,
        settingFor({ width, isGuessed: width === MAX_XLEN }, point.inputs.get(name) ?? 0n),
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
