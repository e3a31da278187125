// How compiled code reaches registers and memory.
import type { Part, Term } from "../ir/ir.js";
import { keyOf } from "../ir/make.js";
import { PAGE_SIZE } from "../machine/memory.js";
import type { Code, Node } from "./graph.js";
import { FAULTS, LINES, LOCATE, MARKS, SLOT_SIZE, wordAt } from "./layout.js";
import { Lowering, type Leaf } from "./lower.js";
import type { Line } from "./schedule.js";
import { OP } from "./wasm.js";

/** The opcodes that load and store so many bytes. */
const SIZES = [
  { size: 8, load: OP.load, store: OP.store },
  { size: 4, load: OP.load32, store: OP.store32 },
  { size: 2, load: OP.load16, store: OP.store16 },
  { size: 1, load: OP.load8, store: OP.store8 },
];

/** The accesses that cover word `at` of some bytes. */
function piecesOf(bytes: number, at: number) {
  const left = Math.min(8, bytes - 8 * at);
  return SIZES.filter(({ size }) => left & size).map((each) => ({
    ...each,
    offset: left & ~(2 * each.size - 1),
  }));
}

const placeKey = (address: Term, size: number): string => `${keyOf(address)} ${size}`;

export class Accesses {
  readonly lowering: Lowering = new Lowering((term, at) => this.#leaf(term, at));
  /** The places of the register words that are named outright. */
  readonly named = new Set<number>();
  readonly #inputs: readonly string[];
  readonly #stored: ReadonlySet<string>;
  readonly #hasLines: boolean;

  /** Without `hasLines`, every access asks where its bytes are. */
  constructor(
    inputs: readonly string[],
    stores: readonly { address: Term; size: number }[],
    hasLines: boolean,
  ) {
    this.#inputs = inputs;
    this.#stored = new Set(stores.map(({ address, size }) => placeKey(address, size)));
    this.#hasLines = hasLines;
  }

  register(slot: Term, part: Part): Node {
    const { graph } = this.lowering;
    if (slot.kind !== "constant")
      return graph.load(OP.load, this.#offsetOf(slot), wordAt(0, part), 1);
    const place = wordAt(Number(slot.value), part);
    return graph.node(`read ${place}`, [], ({ body, site }) => site.read(body, place), 0);
  }

  setRegister(slot: Term, part: Part, contents: Code): Line {
    if (slot.kind !== "constant")
      return store(OP.store, this.#offsetOf(slot), wordAt(0, part), contents);
    const place = wordAt(Number(slot.value), part);
    return {
      operands: [contents],
      write: (out) => out.site.write(out.body, place, () => out.value(contents)),
    };
  }

  /** Where some bytes lie in linear memory. */
  pointer(where: Term, size: number, isWrite: boolean): Code {
    const { graph } = this.lowering;
    const address = this.lowering.word(where);
    const asked = graph.call(LOCATE, address, BigInt(size), BigInt(isWrite));
    if (!this.#hasLines) return asked;
    const shift = BigInt(Math.log2(PAGE_SIZE / LINES.size));
    const line = graph.and(graph.down(address, shift), BigInt((LINES.count - 1) * LINES.size));
    const entry = (offset: number): Code => graph.load(OP.load, line, LINES.start + offset);
    // An access that runs into the next page fails this test too.
    const last = graph.or(graph.add(address, BigInt(size - 1)), BigInt(PAGE_SIZE - 1));
    const isListed = graph.equal(entry(isWrite ? LINES.write : LINES.read), last);
    return graph.choose(isListed, graph.add(address, entry(LINES.distance)), asked);
  }

  save(pointer: Code, size: number, part: Part, contents: Term): Line[] {
    const { lowering } = this;
    return Array.from({ length: Math.ceil(size / 8) }, (_, at) =>
      piecesOf(size, at).map(({ store: opcode, offset }) => {
        const piece = lowering.graph.down(lowering.word(contents, at), BigInt(8 * offset));
        return store(opcode, pointer, 8 * at + offset + (part === "marks" ? MARKS : 0), piece);
      }),
    ).flat();
  }

  #offsetOf(slot: Term): Code {
    return this.lowering.graph.multiply(this.lowering.word(slot), BigInt(SLOT_SIZE));
  }

  #leaf(term: Leaf, at: number): Code {
    const { graph } = this.lowering;
    switch (term.kind) {
      case "input": {
        const position = this.#inputs.indexOf(term.name);
        return graph.node(
          `input ${position}`,
          [],
          ({ body, site }) => site.input(body, position),
          0,
        );
      }
      case "register": {
        const [slot] = term.operands;
        if (slot.kind === "constant") this.named.add(wordAt(Number(slot.value), term.part));
        return this.register(slot, term.part);
      }
      case "load": {
        const pointer = this.pointer(term.operands[0], term.size, false);
        const start = 8 * at + (term.part === "marks" ? MARKS : 0);
        return piecesOf(term.size, at).reduce<Code>(
          (low, { load, offset }) =>
            graph.or(low, graph.up(graph.load(load, pointer, start + offset), BigInt(8 * offset))),
          0n,
        );
      }
      case "faults": {
        const [address] = term.operands;
        const pointer = this.pointer(
          address,
          term.size,
          this.#stored.has(placeKey(address, term.size)),
        );
        return graph.equal(pointer, BigInt(FAULTS));
      }
    }
  }
}

function store(opcode: number, pointer: Code, offset: number, contents: Code): Line {
  return {
    operands: [pointer, contents],
    write(out) {
      out.value(pointer).op(OP.toI32);
      out.value(contents).access(opcode, offset);
    },
  };
}
