import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { assemble } from "../src/asm/assemble.js";
import { bundledSpec } from "../src/node/bundled.js";
import { wholeFile } from "../src/text/source.js";
import { scratch } from "./support.js";

const tool = (name) => `powerpc64le-linux-gnu-${name}`;
export const [AS, GCC] = [tool("as"), tool("gcc")];
const [LD, OBJCOPY] = [tool("ld"), tool("objcopy")];

const TARGETS = {
  ppc64le: { as: ["-a64", "-mlittle"], ld: "elf64lppc" },
  ppc64: { as: ["-a64", "-mbig"], ld: "elf64ppc" },
  ppc: { as: ["-a32", "-mbig"], ld: "elf32ppc" },
};

/** Our assembler's program for some text. */
export const assembled = (text, isBigEndian = false) =>
  assemble(bundledSpec(), wholeFile({ name: "test.s", text }), 0x20000n, isBigEndian);

/** The path of a static executable that GNU as and ld make, with its code at 0x20000. */
export function linked(text, target = "ppc64le", processor = "power9") {
  const path = scratch({ "test.s": `${text}\n` });
  const { as, ld } = TARGETS[target];
  execFileSync(AS, [...as, `-m${processor}`, "-mregnames", "-o", path("test.o"), path("test.s")]);
  execFileSync(LD, ["-m", ld, "-Ttext=0x20000", "-o", path("test"), path("test.o")], {
    stdio: "pipe",
  });
  return path("test");
}

/** The bytes of a file's `.text`. */
export function codeIn(file) {
  execFileSync(OBJCOPY, ["-O", "binary", "-j", ".text", file, `${file}.bin`]);
  return readFileSync(`${file}.bin`);
}

/**
 * For each line, its word from GNU as, or the message with which that refuses it. It runs
 * big-endian, since it has the string instructions only then.
 */
export function gnuWords(lines, processor) {
  const run = (text) => {
    const path = scratch({ "test.s": `${text.join("\n")}\n` });
    const args = ["-a64", "-mbig", `-m${processor}`, "-o", path("test.o"), path("test.s")];
    return { file: path("test.o"), ...spawnSync(AS, args, { encoding: "utf8" }) };
  };
  const refusals = new Map(
    [...run(lines).stderr.matchAll(/:(\d+): Error: (.*)/g)].map(([, at, why]) => [at - 1, why]),
  );
  const code = codeIn(run(lines.map((line, at) => (refusals.has(at) ? "nop" : line))).file);
  return lines.map((_, at) => refusals.get(at) ?? code.readUInt32BE(4 * at));
}

/** What a program writes under QEMU, and how it ends. */
export function underQemu(file, target = "ppc64le", cpu = "power9") {
  const processor = target === "ppc" ? [] : ["-cpu", cpu];
  const { stdout, status, signal } = spawnSync(`qemu-${target}`, [...processor, file], {
    cwd: scratch()(),
  });
  return { out: stdout, status, signal };
}

/** Makes gcc give a static program with no vector instructions and no C library. */
export const C_FLAGS =
  "-O2 -mcpu=power9 -mno-vsx -mno-altivec -static -nostdlib -ffreestanding".split(" ");
