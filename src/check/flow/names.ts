import type { Input, OperandKind, Register, Spec } from "../../spec/model.js";
import type { Name } from "../../syntax/ast.js";
import { parseExpression } from "../../syntax/parse.js";
import { attempt } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import type { Snippet } from "../../text/source.js";
import { everyField } from "../code/given.js";
import { ANY, constant, input } from "./linear.js";
import type { Path } from "./path.js";
import {
  anyOf,
  bitsOf,
  exactly,
  listShape,
  rangeOfType,
  shaped,
  UNKNOWN,
  type Shape,
  type Type,
} from "./shape.js";
import { inside, type Spot, type Walk } from "./walk.js";

/** What a name stands for, in the interpreter's order. Undefined if it has no value on this path. */
export function lookUp(name: string, walk: Walk, path: Path): Spot | undefined {
  const local = path.locals.get(name);
  if (local) return { shape: local, takes: "local", local: name };
  const own = walk.fields?.get(name);
  if (own) return fieldSpot(name, own, walk, path);
  const state = stateSpot(name, walk, path);
  if (state) return state;
  const shape = suppliedShape(name, walk, path);
  if (shape) return { shape, takes: "local", local: name };
  const usual = walk.fields
    ? undefined
    : ((walk.unit.role === "fragment" ? walk.spec.operands.get(name) : undefined) ??
      everyField(walk.spec).get(name));
  return usual && fieldSpot(name, usual, walk, path);
}

/** Looks a name up in order to read it, and records whether it had a value. */
export function readName(name: Name, walk: Walk, path: Path): Spot {
  const spot = lookUp(name.name, walk, path);
  const seen = walk.reads.get(name) ?? { isSet: false, isUnset: false, isUnsetAtFirst: false };
  walk.reads.set(name, seen);
  if (spot) seen.isSet = true;
  else if (!path.isUnlikely) seen.isUnset = true;
  const shape = shaped(UNKNOWN, input(name.name, ANY, false));
  return spot ?? { shape, takes: "local", local: name.name };
}

function inputShape(name: string, type: Type, isFree: boolean): Shape {
  return shaped(type, input(name, rangeOfType(type), isFree));
}

/** Inside a function the caller's conditions are out of sight, so not every value need occur. */
function isEntry({ callers, unit }: Walk): boolean {
  return callers.length === 0 && unit.role === "instruction";
}

function fieldShape(name: string, { width }: OperandKind, walk: Walk): Shape {
  const value = walk.unit.instruction?.constants.get(name);
  if (value !== undefined && !walk.unit.instruction?.fields.has(name))
    return value >> 1n ? exactly(value) : shaped({ kind: "field", width: 1 }, constant(value));
  return width === undefined
    ? inputShape(name, UNKNOWN, false)
    : inputShape(name, { kind: "field", width }, isEntry(walk));
}

function fieldSpot(name: string, kind: OperandKind, walk: Walk, path: Path): Spot {
  const number = fieldShape(name, kind, walk);
  const register = walk.spec.registers.get(kind.file ?? "");
  if (!register || (kind.means !== "contents" && kind.means !== "pair"))
    return { shape: number, takes: "local", local: name };
  const width =
    kind.means === "pair" ? 2 * register.width : register.width === 64 ? walk.xlen : register.width;
  const version = path.versions.get(name);
  const contents = inputShape(
    `(${name})${version ?? ""}`,
    bitsOf(width),
    isEntry(walk) && !version,
  );
  const shape = { ...contents, number };
  return walk.callers.length > 0 || walk.unit.role === "function"
    ? { shape, takes: "local", local: name }
    : { shape, takes: "cut", state: name };
}

/** One register. What state can hold depends on the rest of the machine, so it is never free. */
export function registerSpot(register: Register, which: string, path: Path): Spot {
  const name = `${register.name}{${which}}${path.versions.get(register.name) ?? ""}`;
  const shape = inputShape(name, bitsOf(register.width), false);
  return { shape, takes: "cut", state: register.name, register };
}

export function stateSpot(name: string, walk: Walk, path: Path): Spot | undefined {
  const { registers, views } = walk.spec;
  const register = registers.get(name);
  if (register?.count !== undefined) return { shape: anyOf(), takes: "any", file: register };
  if (register) return registerSpot(register, "", path);
  const view = views.get(name);
  if (view?.kind !== "packed") return view && through(name, view.expression, walk, path);
  const file = registers.get(view.file);
  if (!file) return undefined;
  const whole = { ...file, width: file.width * view.count };
  return {
    ...registerSpot(whole, name, path),
    register: undefined,
    packs: file,
    origin: view.first,
  };
}

/** The spot that a spec's own expression names. Its faults are reported where it is written. */
function through(name: string, code: Snippet, walk: Walk, path: Path): Spot {
  const expression = attempt([], () => parseExpression(code));
  if (!expression || walk.callers.includes(name) || walk.callers.length > LIMITS.nesting)
    return { shape: anyOf(), takes: "any" };
  const bare = path.fork();
  bare.locals.clear();
  return walk.walker.locate(expression, inside(walk, name, []), bare);
}

function suppliedShape(name: string, walk: Walk, path: Path): Shape | undefined {
  if (name === "XLEN") return exactly(walk.xlen);
  if (name.startsWith("_")) {
    const kind = (walk.fields ?? everyField(walk.spec)).get(name.slice(1));
    if (kind) return fieldShape(name.slice(1), kind, walk);
  }
  const declared = walk.spec.inputs.get(name);
  return declared && declaredShape(name, declared, path);
}

/** A free name of the pages, as the spec declares it. */
export function declaredShape(name: string, { width, isMask }: Input, path: Path): Shape {
  if (isMask) return { ...listShape(undefined), form: input(name, ANY, false) };
  const key = `${name}${path.versions.get(name) ?? ""}`;
  return inputShape(key, width === undefined ? UNKNOWN : { kind: "field", width }, false);
}

/** The declaration of `base.member`, or of that member of any operand. */
export function memberInput(spec: Spec, base: string, member: string): Input | undefined {
  return spec.inputs.get(`${base}.${member}`) ?? spec.inputs.get(`*.${member}`);
}
