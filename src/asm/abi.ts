// What compiled code expects of the assembler and the linker under the 64-bit ELF ABI.

/** The symbol for the address that compiled code keeps in r2. */
export const TOC = ".TOC.";

/** The ABI's names for registers. */
export const REGISTER_NAMES = new Map([
  ["sp", "r1"],
  ["rtoc", "r2"],
  ["r.sp", "r1"],
  ["r.toc", "r2"],
]);

const [FIRST_SAVED, REGISTERS] = [14, 32];
const [SAVE_RETURN, RESTORE_RETURN] = ["std 0,16(1)", "ld 0,16(1); mtlr 0"];

/** Each family moves registers N to 31, which lie just below an address in a base register. */
const ROUTINES = new Map([
  ["_savegpr0_", { move: "std", base: 1, last: SAVE_RETURN }],
  ["_restgpr0_", { move: "ld", base: 1, last: RESTORE_RETURN }],
  ["_savegpr1_", { move: "std", base: 12, last: "" }],
  ["_restgpr1_", { move: "ld", base: 12, last: "" }],
  ["_savefpr_", { move: "stfd", base: 1, last: SAVE_RETURN }],
  ["_restfpr_", { move: "lfd", base: 1, last: RESTORE_RETURN }],
]);

/**
 * Assembly for those of the undefined names that a linker supplies: the routines that code built
 * for size calls to save and restore registers. It is empty if there are none.
 */
export function linkerRoutines(missing: ReadonlySet<string>): string {
  const lines = [...ROUTINES].flatMap(([family, { move, base, last }]) => {
    const moves: string[] = [];
    for (let number = FIRST_SAVED; number < REGISTERS; number++) {
      const label = missing.has(family + number) ? `${family}${number}: ` : "";
      if (label || moves.length > 0)
        moves.push(`${label}${move} ${number},${8 * (number - REGISTERS)}(${base})`);
    }
    return moves.length > 0 ? [...moves, last, "blr"] : [];
  });
  return lines.length > 0 ? ['.section .sfpr,"ax"', ...lines].join("\n") : "";
}
