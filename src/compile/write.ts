// Statements as WebAssembly.
import type { Code, Node, Site, Writer } from "./graph.js";
import { unitOf } from "./layout.js";
import { isNode, type Statement, type Test } from "./schedule.js";
import { Body, OP, TYPE, type Global, type Type } from "./wasm.js";

/** The engine is slow to compile a very large function, so long code is cut after this many operations. */
const STAGE_SIZE = 1500;

/** Locals that one instruction after another may use. */
export class Temporaries {
  readonly #body: Body;
  readonly #made = new Map<Type, number[]>();
  readonly #used = new Map<Type, number>();

  constructor(body: Body) {
    this.#body = body;
  }

  take(type: Type): number {
    const [made, used] = [this.#made.get(type) ?? [], this.#used.get(type) ?? 0];
    this.#made.set(type, made);
    this.#used.set(type, used + 1);
    return (made[used] ??= this.#body.local(type));
  }

  free(): void {
    this.#used.clear();
  }
}

/** `globals` has the nodes that are kept from one function to another. */
export function writeStatements(
  statements: readonly Statement[],
  body: Body,
  site: Site,
  temporaries = new Temporaries(body),
  globals: ReadonlyMap<Node, Global> = new Map(),
): void {
  const locals = new Map<Node, number>();
  const raw = (node: Node): Body => {
    const [local, global] = [locals.get(node), globals.get(node)];
    if (local !== undefined) return body.op(OP.get, local);
    if (global) return body.global(OP.getGlobal, global);
    node.write(out);
    return body;
  };
  const out: Writer = {
    body,
    site,
    value(code) {
      if (typeof code === "bigint") return body.constant(code);
      return code.type === TYPE.i32 ? raw(code).op(OP.fromI32) : raw(code);
    },
    test: (code) =>
      typeof code !== "bigint" && code.type === TYPE.i32
        ? raw(code)
        : out.value(code).constant(0n).op(OP.unequal),
  };
  const open: Test[] = [];
  for (const { item, tests } of statements) {
    while (open.some((test) => !tests.includes(test)) && open.pop()) body.end();
    for (const test of tests.filter((each) => !open.includes(each))) {
      out.test(test.node);
      if (!test.holds) body.op(OP.i32IsZero);
      body.open(OP.if);
      open.push(test);
    }
    item.write(out);
    if (!isNode(item)) continue;
    const [local, global] = [temporaries.take(item.type), globals.get(item)];
    locals.set(item, local);
    if (global) body.op(OP.tee, local).global(OP.setGlobal, global);
    else body.op(OP.set, local);
  }
  while (open.pop()) body.end();
  temporaries.free();
}

/** Code that is a function of its own works on the registers where they lie. */
const ALONE: Site = {
  read: (body, place) => void body.i32(0).access(OP.load, place),
  write(body, place, contents) {
    body.i32(0);
    contents();
    body.access(OP.store, place);
  },
  input: (body, at) => void body.op(OP.get, at).op(OP.fromI32),
  giveUp: (body) => void body.i32(0).op(OP.return),
};

/** A function that runs the statements and gives 1, unless they give up. `begin` writes what comes first. */
export function unitFrom(
  statements: readonly Statement[],
  inputs: number,
  begin?: (body: Body) => void,
): Body {
  const stages = inStages(statements);
  const globals = keptAcross(stages);
  const bodies = stages.map(() => new Body(unitOf(inputs)));
  for (const [at, body] of bodies.entries()) {
    if (at === 0) begin?.(body);
    writeStatements(stages[at] ?? [], body, ALONE, undefined, globals);
    const next = bodies[at + 1];
    for (let input = 0; next && input < inputs; input++) body.op(OP.get, input);
    if (next) body.call(next);
    else body.i32(1);
  }
  return bodies[0] ?? new Body(unitOf(inputs)).i32(1);
}

function inStages(statements: readonly Statement[]): Statement[][] {
  const stages: Statement[][] = [[]];
  let size = 0;
  for (const statement of statements) {
    if (size > STAGE_SIZE) stages.push([]);
    size = (size > STAGE_SIZE ? 0 : size) + statement.size;
    stages.at(-1)?.push(statement);
  }
  return stages;
}

/** A global for each node that one stage computes and a later one uses. */
function keptAcross(stages: readonly (readonly Statement[])[]): Map<Node, Global> {
  const [stageOf, globals] = [new Map<Node, number>(), new Map<Node, Global>()];
  if (stages.length === 1) return globals;
  for (const [stage, statements] of stages.entries()) {
    const use = (code: Code): void => {
      if (typeof code === "bigint") return;
      if (!stageOf.has(code)) code.operands.forEach(use);
      else if (stageOf.get(code) !== stage) globals.set(code, { type: code.type });
    };
    for (const { item, tests } of statements) {
      [...item.operands, ...tests.map(({ node }) => node)].forEach(use);
      if (isNode(item)) stageOf.set(item, stage);
    }
  }
  return globals;
}
