// Puts a program in a machine: assembly, an ELF file, or on a board a raw image.
import { assemble, type Program } from "../asm/assemble.js";
import { isInMode, type Machine } from "../machine/machine.js";
import type { AddressRange } from "../machine/memory.js";
import { BoardMachine } from "../run/board/board-machine.js";
import { isElf, loadElf } from "../run/elf.js";
import { enterProgram, isReadable, unmapAllBut } from "../run/process.js";
import { loadProgram } from "../run/run.js";
import { isPage, isYaml } from "../spec/file-kinds.js";
import { fail, type Diagnostic } from "../text/diagnostic.js";
import { hex } from "../text/numbers.js";
import { wholeFile, type Source } from "../text/source.js";
import { readBytes, sourceOf } from "./files.js";
import { Includes } from "./include.js";

export interface LoadOptions {
  /** Further folders for `.include`. */
  readonly include?: readonly string[] | undefined;
  /** False for text from a script, which reads no files. */
  readonly mayInclude?: boolean;
  /** Lays the user's state over what an executable or an image starts with. */
  readonly adjust?: () => void;
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** A file's path, the bytes of one, or assembly. */
export type ProgramInput = string | Uint8Array | Source;

/** Gives the program if it was assembled. Any other has no bounds. */
export function loadInto(
  machine: Machine,
  input: ProgramInput,
  options: LoadOptions = {},
): Program | undefined {
  if (typeof input !== "string" && "text" in input) return loadAssembly(machine, input, options);
  const [name, bytes] = typeof input === "string" ? [input, readBytes(input)] : ["image", input];
  const { board } = machine.spec;
  if (isElf(bytes)) {
    const segments = loadElf(machine, bytes, name);
    if (board) for (const segment of segments) requireMemory(machine, segment, name);
    adjust(machine, options);
    if (!board) unmapAllBut(machine, segments);
    return undefined;
  }
  const source = sourceOf(name, bytes);
  if (board && (typeof input !== "string" || isImage(source))) {
    if (bytes.length === 0) fail("unreadable-file", `${name} is empty`);
    requireMemory(machine, [board.load, board.load + BigInt(bytes.length - 1)], name);
    machine.memory.setBytes(board.load, bytes);
    adjust(machine, options);
    return undefined;
  }
  if (source.text.includes("\0")) {
    const hint = "a raw image needs --board";
    fail("unreadable-file", `${source.name} is neither assembly nor an ELF file`, undefined, hint);
  }
  return loadAssembly(machine, source, options, typeof input === "string" ? input : undefined);
}

export function requireProgramFile(file: string | undefined): void {
  if (file === undefined || (!isPage(file) && !isYaml(file))) return;
  fail(
    "usage",
    `${file} is a spec, and not a program`,
    undefined,
    "give it with --spec, and the program with -e; or run its examples with msb0 verify",
  );
}

function adjust(machine: Machine, options: LoadOptions): void {
  if (machine instanceof BoardMachine) machine.settle();
  options.adjust?.();
  if (machine instanceof BoardMachine) machine.settle();
}

function isImage({ name, text }: Source): boolean {
  // oxlint-disable-next-line no-control-regex
  return !/\.(s|asm)$/i.test(name) && (/\.(bin|img|lid)$/i.test(name) || /[\0-\x08]/.test(text));
}

function requireMemory(machine: Machine, [first, last]: AddressRange, name: string): void {
  if (isReadable(machine, first, last - first + 1n)) return;
  const memory = (machine.spec.board?.memory ?? []).map(
    ({ at, size }) => `${hex(at)} to ${hex(at + size - 1n)}`,
  );
  fail(
    "usage",
    `${name} needs memory from ${hex(first)} to ${hex(last)}`,
    undefined,
    `the board has ${memory.join(" and ")}`,
  );
}

function loadAssembly(
  machine: Machine,
  source: Source,
  options: LoadOptions,
  file?: string,
): Program {
  const { spec } = machine;
  const reset = spec.board && (spec.board.start ?? spec.board.load);
  adjust(machine, options);
  const program = assemble(
    spec,
    wholeFile(source),
    spec.board && machine.pc === reset ? spec.board.load : machine.pc,
    isInMode(spec, machine, "bigEndian"),
    {
      include: options.mayInclude === false ? undefined : new Includes(file, options.include).read,
      onWarning: options.onWarning,
    },
  );
  const { start, bytes } = program;
  if (spec.board) requireMemory(machine, [start, start + BigInt(bytes.length - 1)], source.name);
  loadProgram(machine, program);
  if (!spec.board) enterProgram(machine, program);
  return program;
}
