// Blocks as one function. Within a block, registers are read from locals. Every write goes to
// linear memory as well, so the code can stop anywhere with nothing to put back.
import { after } from "../machine/memory.js";
import { CIA, NIA } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";
import type { Site } from "./graph.js";
import { JUMPS, REGION, RUN_UNIT, unitOf, wordAt } from "./layout.js";
import type { Plan } from "./plans.js";
import { compileModule, writeJumpOf, type Compiled, type Runtime } from "./runtime.js";
import type { Blocks, Placed } from "./survey.js";
import { Body, moduleOf, OP, TYPE, type Label } from "./wasm.js";
import { Temporaries, unitFrom, writeStatements } from "./write.js";

const [LABEL, FUEL] = [0, 1];
const [CURRENT, NEXT] = [wordAt(CIA.slot), wordAt(NIA.slot)];

const moduleFor = memoise(({ statements, inputs }: Plan) =>
  compileModule(moduleOf({ run: unitFrom(statements, inputs.length) })),
);
const unitsIn = memoise((runtime: Runtime) =>
  memoise((plan: Plan) => runtime.link(moduleFor(plan))),
);

/** Each block's label is its number. The region is to be listed at `place`. */
export function buildRegion({ blocks }: Blocks, runtime: Runtime, place: number): Compiled {
  const writer = new RegionWriter(blocks, place);
  const units = [...writer.units].map(([plan, name]) => [name, unitsIn(runtime)(plan)] as const);
  return runtime.link(compileModule(moduleOf({ run: writer.body })), Object.fromEntries(units));
}

const isInline = (code: Placed["code"]): code is Plan => typeof code !== "number" && code.isInline;

class RegionWriter {
  readonly body = new Body(REGION);
  /** The name under which it imports each. */
  readonly units = new Map<Plan, string>();
  readonly #temporaries = new Temporaries(this.body);
  readonly #next = this.body.local(TYPE.i64);
  readonly #entry = this.body.local(TYPE.i32);
  /** By the place of a register word: its local, and whether that now holds it. */
  readonly #locals = new Map<number, number>();
  readonly #held = new Set<number>();
  readonly #numbers: ReadonlyMap<bigint | undefined, number>;
  readonly #place: number;
  readonly #dispatch: Label;
  /** A branch to one of these reaches its block, from any earlier block. */
  readonly #forwards: readonly Label[];
  #block: { number: number; loop?: Label } = { number: 0 };

  constructor(blocks: Blocks["blocks"], place: number) {
    const { body } = this;
    this.#place = place;
    this.#numbers = new Map(blocks.map(([first], number) => [first?.address, number]));
    this.#dispatch = body.open(OP.loop);
    this.#forwards = blocks.map(() => body.open(OP.block)).toReversed();
    body.op(OP.get, LABEL).branchAmong(this.#forwards);
    for (const [number, block] of blocks.entries()) {
      body.end();
      this.#writeBlock(block, number);
    }
    body.end().op(OP.get, FUEL);
  }

  #writeBlock(block: readonly Placed[], number: number): void {
    const { body } = this;
    const [first, last] = [block[0], block.at(-1)];
    if (!first || !last) return;
    const repeats = block.some(({ targets }) => targets.includes(first.address));
    this.#held.clear();
    // What is held before a loop stays held through it, unless a unit writes to the registers.
    if (repeats && block.every(({ code }) => isInline(code)))
      for (const piece of block) this.#hold(piece);
    this.#block = { number, loop: repeats ? body.open(OP.loop) : undefined };
    body.op(OP.get, FUEL).i32(block.length).op(OP.i32Less).open(OP.if);
    this.#leave(first.address, 0);
    body.end();
    this.#refund(-block.length);
    for (const [at, piece] of block.entries()) this.#writePiece(piece, block.length - at);
    this.#goTo(after(last.address, last.size), 0);
    if (repeats) body.end();
  }

  /** `ahead` is the fuel that has been paid for this instruction and the rest of its block. */
  #writePiece(piece: Placed, ahead: number): void {
    const { body } = this;
    const { address, code, targets } = piece;
    if (isInline(code)) {
      this.#hold(piece);
      writeStatements(code.statements, body, this.#siteOf(address, ahead), this.#temporaries);
    } else this.#writeCall(piece, ahead);
    if (typeof code !== "number" && !code.next) return;
    const following = after(address, piece.size);
    for (const target of targets.filter((each) => each !== following)) {
      body.op(OP.get, this.#next).constant(target).op(OP.equal).open(OP.if);
      this.#goTo(target, ahead - 1);
      body.end();
    }
    body.op(OP.get, this.#next).constant(following).op(OP.unequal).open(OP.if);
    this.#goToNext(ahead - 1);
    body.end();
  }

  #writeCall({ address, code, decoded }: Placed, ahead: number): void {
    const { body } = this;
    body.i32(0).constant(address).access(OP.store, CURRENT);
    if (typeof code === "number") body.i32(code).call(RUN_UNIT);
    else {
      const name = this.units.get(code) ?? `unit${this.units.size}`;
      this.units.set(code, name);
      for (const input of code.inputs) body.i32(Number(decoded.fields.get(input) ?? 0n));
      body.call({ ...unitOf(code.inputs.length), name });
    }
    body.op(OP.i32IsZero).open(OP.if);
    this.#leave(address, ahead);
    body.end();
    if (typeof code === "number" || code.next)
      body.i32(0).access(OP.load, NEXT).op(OP.set, this.#next);
    this.#held.clear();
  }

  #localFor(place: number): number {
    const local = this.#locals.get(place) ?? this.body.local(TYPE.i64);
    this.#locals.set(place, local);
    return local;
  }

  /** Loads whatever an instruction reads that is not yet held. */
  #hold({ code }: Placed): void {
    for (const place of (isInline(code) && code.reads) || []) {
      if (place === CURRENT || this.#held.has(place)) continue;
      this.body.i32(0).access(OP.load, place).op(OP.set, this.#localFor(place));
      this.#held.add(place);
    }
  }

  #siteOf(address: bigint, ahead: number): Site {
    const { depth } = this.body;
    return {
      read: (body, place) => {
        if (place === CURRENT) body.constant(address);
        else if (this.#held.has(place)) body.op(OP.get, this.#localFor(place));
        else body.i32(0).access(OP.load, place);
      },
      write: (body, place, contents) => {
        if (place !== NEXT) body.i32(0);
        contents();
        if (place === NEXT) return void body.op(OP.set, this.#next);
        body.op(OP.tee, this.#localFor(place)).access(OP.store, place);
        // A write under a condition leaves a local right only if it was right before.
        if (body.depth === depth) this.#held.add(place);
      },
      input: () => {},
      giveUp: () => this.#leave(address, ahead),
    };
  }

  #refund(fuel: number): void {
    if (fuel !== 0) this.body.op(OP.get, FUEL).i32(fuel).op(OP.i32Add).op(OP.set, FUEL);
  }

  #leave(address: bigint, refund: number): void {
    this.body.i32(0).constant(address).access(OP.store, CURRENT);
    this.body.op(OP.get, FUEL).i32(refund).op(OP.i32Add).op(OP.return);
  }

  #goTo(address: bigint, refund: number): void {
    const number = this.#numbers.get(address);
    if (number === undefined) return this.#leave(address, refund);
    this.#refund(refund);
    const { number: own, loop } = this.#block;
    const label = number > own ? this.#forwards[number] : number === own ? loop : undefined;
    if (!label) this.body.i32(number).op(OP.set, LABEL);
    this.body.branch(OP.br, label ?? this.#dispatch);
  }

  /** To an address that is computed. If it is in this region, there is no need to return. */
  #goToNext(refund: number): void {
    const { body } = this;
    const field = (offset: number): Body =>
      body.op(OP.get, this.#entry).access(OP.i32Load, JUMPS.start + offset);
    this.#refund(refund);
    writeJumpOf(body, this.#next).op(OP.tee, this.#entry).access(OP.load, JUMPS.start);
    body.op(OP.get, this.#next).op(OP.equal).open(OP.if);
    field(JUMPS.label).op(OP.set, LABEL);
    field(JUMPS.place).i32(this.#place).op(OP.i32Equal).branch(OP.brIf, this.#dispatch).end();
    body.i32(0).op(OP.get, this.#next).access(OP.store, CURRENT).op(OP.get, FUEL).op(OP.return);
  }
}
