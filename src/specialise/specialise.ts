// Partial evaluation of pseudocode into the IR of ir/ir.ts. The folder symbolic/ follows
// src/interp file for file, with terms in place of numbers.
import { ones } from "../bits/bits.js";
import { Trap } from "../machine/trap.js";
import { prefixedOf } from "../prefix/prefixed.js";
import type { Decoded } from "../spec/codec.js";
import { XLEN, type Binding, type Instruction, type Spec } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import type { Block } from "../syntax/ast.js";
import { parseRunnable } from "../syntax/parse.js";
import { throwIfAny } from "../text/diagnostic.js";
import type { Residual, Term } from "./ir/ir.js";
import { constant, ZERO } from "./ir/make.js";
import { add } from "./ir/terms.js";
import type { Unknowns } from "./ir/unknowns.js";
import { stateOf, type Start } from "./start.js";
import { bind, runStatements } from "./symbolic/body.js";
import { evaluate } from "./symbolic/evaluate.js";
import { execute } from "./symbolic/execute.js";
import { enterPageCode, Frame, raise, type Context, type Hooks } from "./symbolic/frame.js";
import { readOperands, requireImplemented, runInstruction } from "./symbolic/instruction.js";
import { liftAll } from "./symbolic/lift.js";
import { locate } from "./symbolic/locate.js";
import { mergeHeld } from "./symbolic/merge.js";
import { Paths } from "./symbolic/paths.js";
import { effectiveAddress } from "./symbolic/state-places.js";
import { Layer } from "./symbolic/store.js";
import { defined, field, NOTHING, table } from "./symbolic/value.js";
import type { Held, Members, Value } from "./symbolic/value.js";

export interface Options extends Start, Hooks {
  /** Lists a write to a computed register under `indexed`, and not under each slot that it may be. */
  readonly isIndexed?: boolean;
  /** Whether to list the branches, accesses and notes. */
  readonly events?: boolean;
  /** The most passes of one loop that may each depend on an unknown. Later ones exit as `unknown`. */
  readonly passes?: number;
  /** About how many statements may be run, over all paths. The rest exit as `unknown`. */
  readonly effort?: number;
}

const PASSES = 130;
/** Below the interpreter's own limit on work, so that no path in a residual can reach that. */
const EFFORT = 400_000;

/** An instruction's fields. One that is neither fixed nor a constant is an input of its own name. */
export function fieldsOf(
  instruction: Instruction,
  unknowns: Unknowns,
  fixed: ReadonlyMap<string, bigint | Term> = new Map(),
): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const [name, value] of instruction.constants) {
    const width = instruction.fields.get(name)?.width ?? (value >> 1n ? undefined : 1);
    values.set(name, field(width, constant(value)));
  }
  for (const [name, { width }] of instruction.fields) {
    const value =
      fixed.get(name) ?? (values.has(name) ? undefined : unknowns.input(name, width ?? XLEN));
    if (value !== undefined)
      values.set(name, field(width, typeof value === "bigint" ? constant(value) : value));
  }
  return values;
}

/** One step of an instruction, effects included, with some or all of its fields fixed. */
export function specialiseInstruction(
  spec: Spec,
  instruction: Instruction,
  fixed: ReadonlyMap<string, bigint | Term>,
  options: Options,
): Residual {
  const fields = fieldsOf(instruction, options.unknowns, fixed);
  return specialise({ spec, instruction, fields, xlen: XLEN }, options, (context) => {
    requireImplemented(context, { instruction });
    readOperands(context, instruction.fields);
    runInstruction(context, instruction);
    return NOTHING;
  }).residual;
}

/** One step of a decoded instruction. Under a prefix, give the registers that steer its loop. */
export function specialiseDecoded(spec: Spec, decoded: Decoded, options: Options): Residual {
  const { instruction, under } = decoded;
  const fixed = new Map(
    [...instruction.fields.keys()].map((name) => [
      name,
      decoded.fields.get(name) ?? instruction.constants.get(name) ?? 0n,
    ]),
  );
  if (!under) return specialiseInstruction(spec, instruction, fixed, options);
  const fields = fieldsOf(instruction, options.unknowns, fixed);
  return specialise(
    { spec, instruction, fields, scalarFields: fields, xlen: XLEN },
    options,
    (plain) => {
      const prefixed = prefixedOf(spec, decoded);
      if (prefixed instanceof Trap)
        return raise(plain, { trap: prefixed.trap, reason: prefixed.reason });
      const context = { ...plain, fields: liftAll(prefixed.fields) };
      requireImplemented(context, decoded);
      readOperands(context, instruction.fields);
      throwIfAny(spec.broken.get(instruction.name) ?? []);
      const statements = parseRunnable(prefixed.run);
      if (prefixed.isFromPage) enterPageCode(context, prefixed.run.span);
      runStatements(statements, new Frame(context, statements, false), true);
      return NOTHING;
    },
  ).residual;
}

/** Some code outside any instruction, or the body of a function. */
export interface Fragment {
  readonly statements: Block;
  /** The block whose functions it can call: by default, itself. For a `Routine`, its `scope`. */
  readonly scope?: Block;
  /** Its free names. One that the spec declares as a register operand is that register's number. */
  readonly inputs?: ReadonlyMap<string, Value>;
  /** Locals that it starts with. If there are any, it runs as a function. */
  readonly parameters?: ReadonlyMap<string, Value>;
  readonly bindings?: readonly Binding[];
  /** The instruction that `element` runs. Add its `fieldsOf` to the inputs. */
  readonly instruction?: Instruction;
  /** Under a prefix: the instruction's fields as they would be without it. */
  readonly scalarFields?: ReadonlyMap<string, Value>;
  readonly xlen?: number;
}

export interface FragmentResidual extends Residual {
  readonly returned: Held;
  readonly locals: Members;
}

export function specialiseFragment(
  spec: Spec,
  fragment: Fragment,
  options: Options,
): FragmentResidual {
  const {
    statements,
    scope = statements,
    instruction,
    parameters,
    scalarFields,
    xlen = XLEN,
  } = fragment;
  const subject = { spec, instruction, fields: fragment.inputs ?? new Map(), scalarFields, xlen };
  const { residual, result } = specialise(subject, options, (context) => {
    readOperands(context, new Map([...spec.operands, ...(instruction?.fields ?? [])]));
    const frame = new Frame(context, scope, parameters !== undefined);
    bind(fragment.bindings ?? [], new Frame(context, [], false), frame);
    for (const [name, value] of parameters ?? []) frame.set(name, value);
    const returned = runStatements(statements, frame);
    return table([
      ["returned", returned],
      ["locals", table(frame.locals())],
    ]);
  });
  const member = (name: string): Held =>
    (result.kind === "table" && result.members.get(name)) || NOTHING;
  const locals = member("locals");
  return {
    ...residual,
    returned: member("returned"),
    locals: locals.kind === "table" ? locals.members : new Map(),
  };
}

type Subject = Pick<Context, "spec" | "instruction" | "fields" | "scalarFields" | "xlen">;

function specialise(
  subject: Subject,
  options: Options,
  run: (context: Context) => Held,
): { residual: Residual; result: Held } {
  const paths = new Paths(Math.min(options.effort ?? EFFORT, EFFORT), options.events ?? false);
  const before = new Layer(stateOf(options), paths);
  const store = new Layer(before, paths, options.isIndexed);
  const contextOn = (layer: Layer): Context => ({
    ...subject,
    specialiser: { evaluate, locate, execute },
    paths,
    hooks: options,
    operands: new Map(),
    store: layer,
    calls: { depth: 0 },
    passes: options.passes ?? PASSES,
  });
  const whole = constant(ones(XLEN));
  const following = defined(
    add(before.read(CIA, ZERO).value, constant(subject.scalarFields ? 8 : 4)),
  );
  before.write(NIA, ZERO, effectiveAddress(contextOn(before), following), whole);
  const result = paths.complete(() => run(contextOn(store)), mergeHeld) ?? NOTHING;
  const { registers, ...others } = store.writes();
  const results = new Map(registers).set(CIA.slot, { ...store.read(NIA, ZERO), mask: whole });
  results.delete(NIA.slot);
  return {
    residual: {
      exits: paths.exits,
      events: paths.events,
      registers: results,
      jumps: registers.has(NIA.slot),
      ...others,
    },
    result,
  };
}
