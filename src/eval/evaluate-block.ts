import { KnownState } from "../interp/known/state.js";
import { ones } from "../bits/bits.js";
import { bind, runStatements } from "../interp/body.js";
import { contextFor } from "../interp/known/context.js";
import { Frame, type Context, type Observer } from "../interp/frame.js";
import { readOperands } from "../interp/operands.js";
import { truth } from "../interp/known/values.js";
import { onUndefined, undefinedOutcome } from "../interp/undefined.js";
import { isNumeric, NOTHING, tagged, type Value } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { prefixedOf } from "../prefix/prefixed.js";
import { warningsFor } from "../prefix/unread.js";
import { contextOf } from "../step/step.js";
import { trySetting, type Setting } from "../run/settings.js";
import { unsetLengths } from "../run/unset-lengths.js";
import { changesOf, type State } from "../run/state.js";
import { lengthOf, type Decoded } from "../spec/codec.js";
import { routineIn, type Routine } from "../spec/functions.js";
import { MAX_XLEN, type Binding, type Link } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import type { Block, Statement } from "../syntax/ast.js";
import { parseRunnable } from "../syntax/parse.js";
import { attempt, DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";
import { positionOf, textOf, type Snippet } from "../text/source.js";
import { addInput, inputValue } from "./inputs.js";
import { missingInputs } from "./missing.js";
import { namesReachedBy, unreadInputs } from "./unheeded.js";

export interface BlockOptions {
  readonly settings: readonly Setting[];
  /** The instruction that supplies fields, operands and `op`. */
  readonly as?: Decoded;
  /** The link that points at the block, which says what its free names mean. */
  readonly link?: Link;
  /** The line that was asked for, which picks among the functions of a block. */
  readonly line?: number;
  readonly skipHoles?: boolean;
  readonly observer?: Observer;
  /** Told of each setting and qualifier that the block has no way to see. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface BlockResult {
  readonly final: State;
  readonly ignore?: State;
  readonly locals: ReadonlyMap<string, Value>;
  readonly returned: Value | undefined;
  readonly trap: Trap | undefined;
  /** Names that the block reads somewhere, that were not given, and that this run did not reach. */
  readonly unreached: readonly string[];
  /** The vector lengths that the block reads, that no setting named, and that are 0. */
  readonly zeroLengths: readonly string[];
}

/** Runs a piece of pseudocode by itself. A block that only defines a function is a call of it. */
export function evaluateBlock(
  machine: Machine,
  snippet: Snippet,
  options: BlockOptions,
): BlockResult {
  const parsed = parseRunnable(snippet);
  const scope = options.skipHoles ? withoutHoles(parsed) : parsed;
  const routine = routineAt(scope, options.line);
  const { context, added } = contextWith(machine, routine, options);
  const bindings = options.as ? (options.link?.bindings ?? []) : [];
  const reached = namesReachedBy(machine.spec, scope, bindings);
  if (options.onWarning) unreadInputs(added, reached).forEach(options.onWarning);
  if (options.as) warningsFor(machine.spec, options.onWarning)(options.as)?.(snippet, options.link);
  const zeroLengths = unsetLengths(machine, options.settings).filter((name) => reached.has(name));
  const start = machine.copy();
  const writes = new Overlay(machine);
  context.state = new KnownState(writes);
  const frame = new Frame(context, scope, false);
  let [returned, trap]: [Value, Trap | undefined] = [NOTHING, undefined];
  let bound = new Map<string, Value>();
  let unreached: string[] = [];
  let isUndefined = false;
  try {
    readOperands(
      context,
      new Map([...machine.spec.operands, ...(options.as?.instruction.fields ?? [])]),
    );
    const given = ({ path }: Binding): boolean =>
      options.settings.some(({ key }) => key === path.join("."));
    // A binding that needs more than the instruction gives is left for `--set`.
    for (const binding of bindings) {
      if (!given(binding)) attempt([], () => bind([binding], new Frame(context, [], false), frame));
    }
    bound = new Map(frame.locals);
    if (routine) setParameters(routine, frame);
    const statements = routine?.statements ?? scope;
    unreached = missingInputs(statements, aside(frame));
    context.observer = onUndefined(options.observer, () => (isUndefined = true));
    returned = runNaming(unreached, statements, frame);
  } catch (thrown) {
    if (!(thrown instanceof Trap)) throw thrown;
    trap = thrown;
  }
  if (isUndefined) options.onWarning?.(undefinedOutcome("this block", undefined));
  if (!trap) writes.commit();
  const next = trap ? undefined : writes.registers.get(NIA.slot);
  if (next) machine.write(CIA.slot, next.contents, ones(MAX_XLEN));
  const changes = changesOf(start, machine);
  if (!next) delete changes.final.pc;
  return {
    ...changes,
    locals: new Map([...frame.locals].filter(([name, value]) => bound.get(name) !== value)),
    unreached,
    zeroLengths,
    returned: returned === NOTHING ? undefined : returned,
    trap,
  };
}

/** `added` has the settings that only the block itself could make use of. */
function contextWith(
  machine: Machine,
  routine: Routine | undefined,
  { settings, as }: BlockOptions,
): { context: Context; added: Setting[] } {
  const added: Setting[] = [];
  const base = as ? contextAs(machine, as) : contextFor(machine.spec, machine, new Map());
  const inputs = new Map(base.fields);
  // Whole names first, so that `RT.isvec=1 RT=8` keeps its attribute.
  for (const setting of settings.toSorted(
    (one, other) => Number(one.key.includes(".")) - Number(other.key.includes(".")),
  )) {
    const isParameter = routine?.parameters.some(({ name }) => name === setting.key);
    if (!isParameter && trySetting(machine, setting)) continue;
    addInput(inputs, setting, machine, as?.instruction);
    if (!isParameter && setting.key !== "XLEN" && !base.fields.has(setting.key))
      added.push(setting);
  }
  machine.write(
    NIA.slot,
    { value: machine.pc + BigInt(lengthOf(machine.spec, as ?? {})), marks: 0n },
    ones(MAX_XLEN),
  );
  const context = { ...base, fields: inputs };
  const width = settings.findLast(({ key }) => key === "XLEN");
  const xlen = width && inputValue(width, machine, undefined);
  if (!xlen) return { context, added };
  return "value" in xlen && xlen.value > 0n && xlen.value <= 2 * MAX_XLEN
    ? { context: { ...context, xlen: Number(xlen.value) }, added }
    : fail("value-out-of-range", `XLEN must be from 1 to ${2 * MAX_XLEN}`, width.value.span);
}

/** An instruction with no prefix is read as if it had one of all zeros, so that it has modes to give. */
function contextAs(machine: Machine, as: Decoded): Context {
  const [prefix] = machine.spec.prefixes.values();
  const zeroed =
    as.under || !prefix
      ? undefined
      : prefixedOf(machine.spec, { ...as, under: { prefix, bits: 0n } });
  const own = as.under && prefixedOf(machine.spec, as);
  if (own instanceof Trap) fail("wrong-qualifier", own.reason ?? own.trap);
  const context = contextOf(machine, machine, as);
  if (!zeroed || zeroed instanceof Trap) return context;
  const fields = new Map(zeroed.fields).set("prefixed", truth(false));
  for (const [name, value] of context.fields) {
    const extended = fields.get(name);
    fields.set(
      name,
      isNumeric(value) && extended && isNumeric(extended) ? tagged(value, extended.tag) : value,
    );
  }
  return { ...context, fields };
}

/** The function to call: the one that holds the line, or the first if the block does nothing else. */
function routineAt(scope: Block, line: number | undefined): Routine | undefined {
  const isActive = ({ kind }: Statement): boolean =>
    kind !== "function" && kind !== "union" && kind !== "declare" && kind !== "hole";
  const atLine = scope.findLast(({ span }) => line !== undefined && positionOf(span).line <= line);
  if (scope.some(isActive) && (atLine?.kind !== "function" || atLine === scope[0]))
    return undefined;
  const chosen =
    atLine?.kind === "function" ? atLine : scope.find((statement) => statement.kind === "function");
  return chosen && routineIn(scope, chosen.name.name);
}

function setParameters({ parameters, statements, span }: Routine, frame: Frame): void {
  const { fields, operands } = frame.context;
  const absent = [];
  for (const { name } of parameters) {
    const value = frame.locals.get(name) ?? operands.get(name)?.contents ?? fields.get(name);
    if (value) frame.locals.set(name, value);
    else absent.push(name);
  }
  if (absent.length === 0) return;
  fail(
    "missing-input",
    needs([...new Set([...absent, ...missingInputs(statements, frame)])]),
    span,
    "give each with --set NAME=VALUE",
  );
}

function needs(names: readonly string[]): string {
  return names.length === 1
    ? `${names.join("")} has no value`
    : `these have no value: ${names.join(", ")}`;
}

/** A copy of a frame in which names can be tried without changing anything. */
function aside({ context, scope, locals }: Frame): Frame {
  const state = context.state.layer();
  const copy = new Frame(
    { ...context, state, budget: { work: 0, depth: 0, contacts: 0 } },
    scope,
    false,
  );
  copy.locals = new Map(locals);
  return copy;
}

/** Runs a block. If it stops at one name that was not given, the message names them all. */
function runNaming(missing: readonly string[], block: Block, frame: Frame): Value {
  try {
    return runStatements(block, frame);
  } catch (thrown) {
    const [first] = thrown instanceof DiagnosticError ? thrown.diagnostics : [];
    if (first?.code === "hole")
      throw new DiagnosticError([{ ...first, hints: ["--skip-holes passes over it"] }]);
    if (first?.code !== "unknown-name" || !first.span) throw thrown;
    const name = textOf(first.span);
    if (!missing.some((path) => path === name || path.startsWith(`${name}.`))) throw thrown;
    const hints = [
      ...(first.hints ?? []),
      "give a value with --set NAME=VALUE, or take an instruction's with --as",
    ];
    throw new DiagnosticError([
      { ...first, code: "missing-input", message: needs(missing), hints },
    ]);
  }
}

function withoutHoles(block: Block): Block {
  return block.map((statement): Statement => {
    if (statement.kind === "hole") return { kind: "nothing", span: statement.span };
    if (statement.kind === "if")
      return {
        ...statement,
        ifTrue: withoutHoles(statement.ifTrue),
        ifFalse: withoutHoles(statement.ifFalse),
      };
    if (statement.kind === "switch")
      return {
        ...statement,
        cases: statement.cases.map((each) => ({ ...each, body: withoutHoles(each.body) })),
      };
    return "body" in statement ? { ...statement, body: withoutHoles(statement.body) } : statement;
  });
}
