import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { AS } from "../binutils.js";
import { ROOT, scratch } from "../support.js";

export const QEMU_SYSTEM = "qemu-system-ppc64";

export const example = (...parts: string[]): string => join(ROOT, "examples", ...parts);

/** The path of a big-endian raw image that the GNU tools make of some assembly. */
export function gnuImage(text: string): string {
  const path = scratch({ "image.s": `${text}\n` });
  const tool = (name: string): string => AS.replace(/as$/, name);
  execFileSync(AS, ["-a64", "-mbig", "-mpower10", "-o", path("image.o"), path("image.s")]);
  execFileSync(tool("ld"), ["-m", "elf64ppc", "-Ttext=0", "-o", path("image"), path("image.o")]);
  execFileSync(tool("objcopy"), ["-O", "binary", path("image"), path("image.bin")]);
  return path("image.bin");
}

/** What an image prints on QEMU's bare POWER10, which it must turn off. */
export function underQemuSystem(image: string): string {
  const args =
    "-M powernv10 -m 1G -nodefaults -display none " +
    "-device ipmi-bmc-sim,id=bmc -device isa-ipmi-bt,bmc=bmc,irq=10 -bios";
  // Its UART drops what a pipe has no room for.
  const output = scratch()("console");
  const all = [...args.split(" "), image, "-serial", `file:${output}`];
  const { stderr, status } = spawnSync(QEMU_SYSTEM, all, { encoding: "utf8", timeout: 60_000 });
  if (status !== 0) throw new Error(`QEMU did not end well: ${stderr}`);
  return readFileSync(output, "utf8");
}

export const exampleText = (...parts: string[]): string => readFileSync(example(...parts), "utf8");
