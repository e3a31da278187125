import { ones } from "../../bits/bits.js";
import { addInput } from "../../eval/inputs.js";
import { runStatements } from "../../interp/body.js";
import { contextFor } from "../../interp/known/context.js";
import { Frame } from "../../interp/frame.js";
import { readOperands } from "../../interp/operands.js";
import type { Value } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { Overlay } from "../../machine/overlay.js";
import { Trap } from "../../machine/trap.js";
import { whenAssumed } from "../../prove/assumption.js";
import type { Behaviour } from "../../prove/conditions.js";
import type { Point } from "../../prove/question.js";
import { parseSetting } from "../../run/settings.js";
import type { Random } from "../../search/random.js";
import { RandomFiller, type Values } from "../../search/states.js";
import { CaseMachine } from "../../search/trial.js";
import { drawRelative, drawValue } from "../../search/values.js";
import type { Decoded } from "../../spec/codec.js";
import type { Routine } from "../../spec/functions.js";
import { mentionsOf } from "../../spec/mentions.js";
import { MAX_XLEN, type Instruction, type Spec } from "../../spec/model.js";
import { CIA, NIA } from "../../spec/registers.js";
import { signedBounds } from "../../ir/bounds.js";
import { specialiseFragment } from "../../specialise/specialise.js";
import type { Start } from "../../specialise/start.js";
import * as symbolic from "../../specialise/symbolic/value.js";
import type { Block } from "../../syntax/ast.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import type { Snippet } from "../../text/source.js";
import { both, SIDES, unionOf, type Pair, type SideName } from "../../text/pair.js";
import type { Counterexample } from "../result.js";
import { testOf } from "./assumed.js";
import { addSymbolicInput, freeNames, kindOfInput, settingFor } from "./block-inputs.js";
import type { InputKind } from "./block-inputs.js";
import { resultsOf, type Results } from "./block-results.js";
import { replayBlocks, RETURNED } from "./replay-blocks.js";
import { pointOf, type Drawn, type Operand } from "./subject.js";
import type { Run, RunOptions, Subject } from "./subject.js";

/** Code that `eval` can run. */
export interface Piece {
  readonly code: Snippet;
  /** The line that `eval` is given. */
  readonly line: number | undefined;
  /** The function to call, if the block is not simply run. */
  readonly routine?: Routine;
}

/** A case names an instruction. A block stands as one with no operands. */
function asInstruction(code: Snippet): Decoded {
  const instruction: Instruction = {
    name: "",
    title: undefined,
    syntax: { span: code.span, mnemonics: [], operands: [] },
    encoding: undefined,
    fields: new Map(),
    constants: new Map(),
    body: { code, links: [], takeovers: [] },
    effects: [],
    results: [],
    examples: [],
  };
  return { instruction, fields: new Map() };
}

/** A bare block or a function. Its free names are its inputs, and its parameters go by position. */
export class BlockSubject implements Subject {
  readonly name: string;
  readonly specs: Pair<Spec>;
  readonly code: Pair<readonly Snippet[]>;
  readonly mayFault = false;
  readonly assumed: ((start: Start) => Term) | undefined;
  readonly isAssumed: ((point: Point) => boolean) | undefined;
  readonly shrinking = 800;
  readonly inputs: ReadonlyMap<string, InputKind>;
  readonly results: Results;
  readonly #pieces: Pair<Piece>;
  readonly #statements: Pair<Block>;
  readonly #values: Values;
  readonly #constants: readonly bigint[];
  /** For each side, the input behind each of its names. */
  readonly #names: Pair<ReadonlyMap<string, string>>;

  constructor(
    name: string,
    specs: Pair<Spec>,
    pieces: Pair<Piece>,
    values: Values,
    {
      assumption,
      guesses,
    }: { assumption?: Snippet; guesses?: ReadonlyMap<string, InputKind> } = {},
  ) {
    const scopes = both((side) => parsePseudocode(pieces[side].code).statements);
    const statements = both((side) => pieces[side].routine?.statements ?? scopes[side]);
    const parameters = both((side) => pieces[side].routine?.parameters ?? []);
    const free = unionOf(
      both((side) =>
        freeNames(specs[side], statements[side], scopes[side]).filter((path) =>
          parameters[side].every((parameter) => parameter.name !== path),
        ),
      ),
    );
    this.name = name;
    this.specs = specs;
    this.code = both((side) => [pieces[side].code]);
    this.#pieces = pieces;
    this.#statements = statements;
    this.#values = values;
    this.#names = both((side) => {
      const own = parameters[side].map(
        (parameter, at) => [parameter.name, parameters.old[at]?.name ?? parameter.name] as const,
      );
      const members = free.filter((path) => own.every(([parameter]) => parameter !== path));
      return new Map([...own, ...members.map((path) => [path, path] as const)]);
    });
    this.inputs = new Map(
      unionOf(both((side) => this.#names[side].values())).map((input) => {
        const isNumber = parameters.old.some(
          ({ name, takes }) => name === input && takes === "number",
        );
        return [
          input,
          isNumber ? { width: undefined } : (guesses?.get(input) ?? kindOfInput(specs.old, input)),
        ];
      }),
    );
    this.assumed =
      assumption &&
      ((start) =>
        whenAssumed(specs.old, assumption, { inputs: this.#symbolicInputs("old", start) }, start));
    this.isAssumed = this.assumed && testOf(this.specs.old, this.assumed);
    const isCall = SIDES.some((side) => pieces[side].routine);
    this.results = isCall ? { common: [], lone: [] } : resultsOf(specs, statements, free);
    this.#constants = SIDES.flatMap((side) => mentionsOf(specs[side], [scopes[side]]).expressions)
      .filter((expression) => expression.kind === "number")
      .map(({ value }) => value);
  }

  draw(random: Random, parent?: Point): Drawn {
    const inputs = new Map(parent?.inputs);
    const varied = parent && random.pick([...this.inputs.keys(), undefined]);
    for (const [name, { width }] of this.inputs) {
      if (parent && name !== varied) continue;
      const near = random.oneIn(4) && random.pick([...inputs.values(), ...this.#constants]);
      const size = width ?? (random.oneIn(8) ? 16 : 3);
      inputs.set(name, near ? drawRelative(random, size, near) : drawValue(random, size));
    }
    const kept = [...(parent?.registers ?? [])].filter(() => !random.oneIn(3));
    const filler = new RandomFiller(this.#values, random, {
      roles: [],
      branches: false,
      faultsAfter: -1,
      constants: this.#constants,
      pinned: new Map(),
    });
    return { point: { ...pointOf(inputs), registers: new Map(kept) }, filler };
  }

  run(side: SideName, point: Point, { filler, observer }: RunOptions = {}): Run {
    const [spec, { code, routine }] = [this.specs[side], this.#pieces[side]];
    const machine = new CaseMachine(spec, { ...point, decoded: asInstruction(code) }, filler);
    const [writes, fields] = [new Overlay(machine), new Map<string, Value>()];
    const context = contextFor(spec, writes, fields, undefined, observer);
    const frame = new Frame(context, parsePseudocode(code).statements, false);
    try {
      for (const [key, value] of Object.entries(this.#settingsFor(side, point)))
        addInput(fields, parseSetting(`${key}=${value}`), machine, undefined);
      machine.write(NIA.slot, { value: machine.pc + 4n, marks: 0n }, ones(MAX_XLEN));
      readOperands(context, spec.operands);
      for (const { name } of routine?.parameters ?? []) {
        const value = context.operands.get(name)?.contents ?? fields.get(name);
        if (value) frame.locals.set(name, value);
      }
      const values = new Map([[RETURNED, runStatements(this.#statements[side], frame)]]);
      for (const [name, value] of frame.locals)
        if (this.results.common.includes(name)) values.set(name, value);
      writes.commit();
      machine.write(CIA.slot, machine.read(NIA.slot), ones(MAX_XLEN));
      return { ...machine.trial([]), values };
    } catch (thrown) {
      if (thrown instanceof Trap) return machine.trial([], thrown.trap);
      if (thrown instanceof DiagnosticError)
        return machine.trial([], undefined, thrown.diagnostics[0]);
      throw thrown;
    }
  }

  operandsOf(inputs: Point["inputs"]): Operand[] {
    const { operands, registers } = this.specs.old;
    return [...this.inputs.keys()].flatMap((input) => {
      const { file = "", means } = operands.get(input) ?? {};
      const register = registers.get(file);
      if (!register) return [];
      const number = Number(inputs.get(input) ?? 0n) / (means === "bit" ? register.width : 1);
      return { input, slot: register.slot + Math.floor(number), count: 1 };
    });
  }

  behaviours(start: Start): Pair<Behaviour> {
    return both((side) => this.#behaviour(side, start));
  }

  fixing(inputs: Point["inputs"]): Point["inputs"] {
    return inputs;
  }

  confirm(point: Point): Counterexample | undefined {
    const [exact, plain] = [false, true].map((isPlain) => {
      const calls = both((side) => ({
        ...this.#pieces[side],
        names: this.#settingsFor(side, point, isPlain),
      }));
      return replayBlocks(this.specs, calls, this.results.common, point);
    });
    // A plain number reads better than one with sixteen digits, where its width does not matter.
    return JSON.stringify(plain?.differences) === JSON.stringify(exact?.differences)
      ? plain
      : exact;
  }

  /** Whole names come before their members, which hang on them. */
  #inputsOf(side: SideName): { name: string; input: string; kind: InputKind }[] {
    return [...this.#names[side]]
      .map(([name, input]) => ({
        name,
        input,
        kind: this.inputs.get(input) ?? { width: MAX_XLEN },
      }))
      .toSorted((one, other) => one.name.split(".").length - other.name.split(".").length);
  }

  #settingsFor(side: SideName, { inputs }: Point, isPlain = false): Record<string, string> {
    return Object.fromEntries(
      this.#inputsOf(side).map(({ name, input, kind }) => [
        name,
        settingFor(isPlain ? { ...kind, isGuessed: false } : kind, inputs.get(input) ?? 0n),
      ]),
    );
  }

  #symbolicInputs(side: SideName, options: Start): Map<string, symbolic.Value> {
    const inputs = new Map<string, symbolic.Value>();
    for (const { name, input, kind } of this.#inputsOf(side)) {
      const term = options.unknowns.input(input, kind.width ?? signedBounds(MAX_XLEN + 1));
      addSymbolicInput(inputs, name, kind, term);
    }
    return inputs;
  }

  #behaviour(side: SideName, options: Start): Behaviour {
    const { code, routine } = this.#pieces[side];
    const inputs = this.#symbolicInputs(side, options);
    // A parameter with the name of a register operand is that register's contents, as in `eval`.
    const parameters = (routine?.parameters ?? []).flatMap(({ name }) => {
      const value = inputs.get(name);
      const isContents = this.specs[side].operands.get(name)?.means === "contents";
      return value && !isContents ? [[name, value] as const] : [];
    });
    const residual = specialiseFragment(
      this.specs[side],
      {
        statements: this.#statements[side],
        scope: parsePseudocode(code).statements,
        inputs,
        parameters: routine && new Map(parameters),
      },
      options,
    );
    const locals = [...residual.locals].filter(([name]) => this.results.common.includes(name));
    return {
      exits: residual.exits,
      state: residual.state,
      values: new Map([...locals, [RETURNED, residual.returned]]),
    };
  }
}
