// Partial evaluation of pseudocode into the IR of ir/ir.ts: the interpreter runs it with terms for
// numbers, along every path.
import { ones } from "../bits/bits.js";
import { bind, runStatements } from "../interp/body.js";
import { contextOn, type Subject } from "../interp/context.js";
import { Frame, type Context, type Control } from "../interp/frame.js";
import { liftAll } from "../interp/lift.js";
import { fieldValues, readOperands } from "../interp/operands.js";
import { onUndefined } from "../interp/undefined.js";
import { NOTHING, table } from "../interp/value.js";
import { requirePrefixed } from "../prefix/prefixed.js";
import type { Decoded } from "../spec/codec.js";
import { MAX_XLEN, type Binding, type Instruction, type Spec } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import { execute, setNext, underPrefix } from "../step/execute.js";
import type { Block } from "../syntax/ast.js";
import { type Residual, type Term, type Writes } from "../ir/ir.js";
import { constant, ZERO } from "../ir/make.js";
import type { Unknowns } from "../ir/unknowns.js";
import { groundOf, type Start } from "./start.js";
import { AllPaths, type Settings } from "./symbolic/all-paths.js";
import { Explorer, type Exit } from "./symbolic/explorer.js";
import { readIn, writesIn, type Snapshot } from "./symbolic/history.js";
import { Layer } from "./symbolic/layer.js";
import { mergeHeld } from "./symbolic/merge.js";
import { SYMBOLIC, type Held, type Members, type Value } from "./symbolic/value.js";

export interface Options extends Start, Partial<Settings> {
  /** Whether a prefix's code may be a page's. If not, reaching one exits as `unknown`. */
  readonly allowsPageCode?: () => boolean;
  /** Whether a path that is noted as undefined exits as `unknown`, so that the interpreter can warn of it. */
  readonly leavesUndefined?: boolean;
  /** Lists a write to a computed register under `indexed`, and not under each slot that it may be. */
  readonly isIndexed?: boolean;
  /** Whether to list the branches, accesses and notes. */
  readonly events?: boolean;
  /** About how many statements may be run, over all paths. The rest exit as `unknown`. */
  readonly effort?: number;
}

export interface Specialised extends Residual {
  readonly exits: readonly Exit[];
  /** The same writes, as a history. NIA holds the next address. */
  readonly state: Snapshot;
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
  return fieldValues(SYMBOLIC, instruction, fixed, (name, { width = MAX_XLEN }) =>
    unknowns.input(name, width),
  );
}

/** One step of an instruction, effects included, with some or all of its fields fixed. */
export function specialiseInstruction(
  spec: Spec,
  instruction: Instruction,
  fixed: ReadonlyMap<string, bigint | Term>,
  options: Options,
): Specialised {
  const fields = fieldsOf(instruction, options.unknowns, fixed);
  return specialise({ spec, instruction, fields }, options, (context) => {
    execute(context, instruction);
    return NOTHING;
  }).residual;
}

/** One step of a decoded instruction. Under a prefix, give the registers that steer its loop. */
export function specialiseDecoded(spec: Spec, decoded: Decoded, options: Options): Specialised {
  const { instruction, under } = decoded;
  const fixed = new Map(
    [...instruction.fields.keys()].map((name) => [
      name,
      decoded.fields.get(name) ?? instruction.constants.get(name) ?? 0n,
    ]),
  );
  if (!under) return specialiseInstruction(spec, instruction, fixed, options);
  const fields = fieldsOf(instruction, options.unknowns, fixed);
  return specialise({ spec, instruction, fields, scalarFields: fields }, options, (plain) => {
    const prefixed = requirePrefixed(spec, decoded);
    const context = underPrefix(plain, { fields: liftAll(SYMBOLIC, prefixed.fields) });
    execute(context, instruction, { prefix: under.prefix, choice: constant(prefixed.choice) });
    return NOTHING;
  }).residual;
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

export interface FragmentResidual extends Specialised {
  readonly returned: Held;
  readonly locals: Members;
}

export function specialiseFragment(
  spec: Spec,
  fragment: Fragment,
  options: Options,
): FragmentResidual {
  const { statements, scope = statements, instruction, parameters, scalarFields, xlen } = fragment;
  const subject = { spec, instruction, fields: fragment.inputs ?? new Map(), scalarFields, xlen };
  const { residual, result } = specialise(subject, options, (context) => {
    readOperands(context, new Map([...spec.operands, ...(instruction?.fields ?? [])]));
    const frame = new Frame(context, scope, parameters !== undefined);
    bind(fragment.bindings ?? [], new Frame(context, [], false), frame);
    for (const [name, value] of parameters ?? []) frame.locals.set(name, value);
    const returned = runStatements(statements, frame);
    return table<Term>([
      ["returned", returned],
      ["locals", table<Term>(frame.locals)],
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

/** A residual is of a run with no limit on elements. */
function controlOf(explorer: Explorer, { allowsPageCode }: Options): Control {
  return {
    elements: Infinity,
    onPageCode({ span }) {
      if (allowsPageCode?.() === false)
        explorer.end({ kind: "unknown", reason: "it runs a page's code", span });
    },
    // The interpreter says when it passes over a page's block, as it does when it runs one.
    onOutside:
      allowsPageCode &&
      (({ block: { span } }) => {
        if (!allowsPageCode())
          explorer.end({ kind: "unknown", reason: "it passes over a page's code", span });
      }),
  };
}

function specialise(
  subject: Subject<Term>,
  options: Options,
  run: (context: Context<Term>) => Held,
): { residual: Specialised; result: Held } {
  const { effort = EFFORT, events = false, passes = PASSES, onComputedRegister } = options;
  const explorer = new Explorer({ left: Math.min(effort, EFFORT) }, events);
  const paths = new AllPaths(explorer, { passes, onComputedRegister });
  const before = new Layer(groundOf(options), explorer);
  const store = new Layer(before, explorer);
  const control = subject.scalarFields && controlOf(explorer, options);
  if (subject.scalarFields) explorer.kept = () => ({ state: store.snapshot() });
  const leave = (): never =>
    explorer.end({ kind: "unknown", reason: "its outcome is undefined", span: undefined });
  const observer = options.leavesUndefined ? onUndefined<Term>(undefined, leave) : undefined;
  const on = (layer: Layer): Context<Term> =>
    contextOn(paths, layer, { ...subject, control, observer });
  setNext(on(before), before, subject.scalarFields);
  const result = explorer.complete(() => run(on(store)), mergeHeld) ?? NOTHING;
  const state = store.snapshot();
  const next = { ...store.read(NIA, ZERO), mask: constant(ones(MAX_XLEN)) };
  let writes: Writes | undefined;
  // A proof compares histories, and has no need of a result for each slot.
  const listed = (): Writes => {
    if (writes) return writes;
    const { registers, ...others } = writesIn(state, options.isIndexed);
    const results = new Map(registers).set(CIA.slot, next);
    results.delete(NIA.slot);
    return (writes = { ...others, registers: results });
  };
  const residual = {
    state,
    exits: explorer.exits,
    events: explorer.events,
    jumps: readIn(state, NIA, ZERO).mask !== ZERO,
    stores: state.stores,
    get registers() {
      return listed().registers;
    },
    get indexed() {
      return listed().indexed;
    },
  };
  return { residual, result };
}
