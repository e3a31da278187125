// A processor with a board's memory and devices around it.
import { ones, type Marked } from "../../bits/bits.js";
import { integer, vector } from "../../interp/known/values.js";
import { asNumeric } from "../../interp/value.js";
import { Machine } from "../../machine/machine.js";
import { after, gapsBetween } from "../../machine/memory.js";
import { STORAGE, Trap } from "../../machine/trap.js";
import type { Board, Device, Region, Spec } from "../../spec/model.js";
import { CIA } from "../../spec/registers.js";
import { hex } from "../../text/numbers.js";
import { applyState } from "../state.js";
import { callFunction, callHook, holds } from "../hooks.js";

/** The trap by which a board's pseudocode says that the program has ended well. */
export const HALT = "halt";

const covers = ({ at, size }: Region, address: bigint, bytes: number): boolean =>
  address >= at && address + BigInt(bytes) <= at + size;

export class BoardMachine extends Machine {
  readonly board: Board;
  onConsole: ((byte: number) => void) | undefined;
  /** Set once the program has ended. */
  status: number | undefined;
  /** A trap that a device raised on being written, which ends the run. */
  fault: Trap | undefined;
  /** By address: bytes that devices give in place of their own. */
  readonly given = new Map<bigint, number>();

  constructor(spec: Spec, board: Board) {
    super(spec);
    this.board = board;
    this.memory.faults = gapsBetween(board.memory.map(({ at, size }) => [at, at + size - 1n]));
    this.write(CIA.slot, { value: board.start ?? board.load, marks: 0n }, ones(spec.widths.xlen));
    for (const [key, { text, span }] of board.state) applyState(this, { [key]: text }, () => span);
    this.settle();
  }

  /** Makes registers that say the same thing agree, after some were set from outside. */
  settle(): void {
    callHook(this, this, "settle");
  }

  override check(address: bigint, size: number): void {
    if (this.#isMemory(address, size) || this.#deviceAt(address, size)) return;
    if (address === this.board.console?.at || address === this.board.exit?.at) return;
    if (this.given.has(address)) return;
    throw new Trap(STORAGE, `the board has nothing at ${hex(address)}`, address);
  }

  override load(address: bigint, size: number): Marked {
    if (this.#isMemory(address, size)) return super.load(address, size);
    let { value, marks } = this.#readDevice(address, size);
    for (let at = 0; at < size; at++) {
      const [byte, shift] = [this.given.get(after(address, at)), BigInt(8 * at)];
      if (byte === undefined) continue;
      value = (value & ~(0xffn << shift)) | (BigInt(byte) << shift);
      marks &= ~(0xffn << shift);
    }
    return { value, marks };
  }

  override save(address: bigint, size: number, contents: Marked): void {
    const { console, exit } = this.board;
    const byte = Number(contents.value & 0xffn);
    if (address === console?.at && (!console.when || holds(this, console.when)))
      this.onConsole?.(byte);
    if (address === exit?.at) this.status = byte;
    if (this.#isMemory(address, size)) return super.save(address, size, contents);
    const device = this.#deviceAt(address, size);
    if (device?.store === undefined) return;
    try {
      const offset = integer(address - device.at);
      callFunction(this, this, device.store, [offset, vector(8 * size, contents)]);
    } catch (thrown) {
      if (!(thrown instanceof Trap)) throw thrown;
      if (thrown.trap === HALT) this.status = 0;
      else this.fault = thrown;
    }
  }

  isDevice(address: bigint, size: number): boolean {
    return !this.#isMemory(address, size);
  }

  #isMemory(address: bigint, size: number): boolean {
    const end = address + BigInt(size);
    return this.memory.faults.every(([first, last]) => address > last || end <= first);
  }

  #deviceAt(address: bigint, size: number): Device | undefined {
    for (const device of this.board.devices.values())
      if (covers(device, address, size)) return device;
    return undefined;
  }

  /** What the board does not describe is undefined. */
  #readDevice(address: bigint, size: number): Marked {
    const device = this.#deviceAt(address, size);
    if (device?.load === undefined) return { value: 0n, marks: ones(8 * size) };
    const args = [integer(address - device.at), integer(size)];
    return vector(8 * size, asNumeric(callFunction(this, this, device.load, args), device.span));
  }
}

/** A machine just after reset, on the spec's board if it has one. */
export function newMachine(spec: Spec): Machine {
  return spec.board ? new BoardMachine(spec, spec.board) : new Machine(spec);
}
