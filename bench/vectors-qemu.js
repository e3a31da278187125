// Writes the self-checking program for each scalar instruction of the book, and runs it under QEMU.
//   node bench/vectors-qemu.js [MNEMONIC...]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { main } from "../dist/cli/main.js";
import { bundledSpec } from "../dist/node/bundled.js";

/** Where QEMU 7.2 departs from the book. */
function allowancesFor({ name, body }) {
  const isFloat = body.code.span.source.name.includes("float");
  return [
    ...(isFloat ? ["--ignore", "fpscr,cr1"] : []),
    ...(/^fnm(add|sub)/.test(name) ? ["--set", "FPSCR.RN=0"] : []),
    ...(name === "divde" ? ["--ignore", "xer,cr0"] : []),
  ];
}

const wanted = process.argv.slice(2);
const instructions = [...bundledSpec().instructions.values()].filter(({ name, body }) =>
  wanted.length > 0 ? wanted.includes(name) : body.code.span.source.name.includes("scalar"),
);
const folder = mkdtempSync(join(tmpdir(), "msb0-"));
const tool = (...command) =>
  spawnSync(command[0], command.slice(1), { cwd: folder, encoding: "utf8" });
const [passed, failed, empty] = [[], [], []];
let total = 0;
for (const instruction of instructions) {
  const { name } = instruction;
  const path = join(folder, "vectors.s");
  const quiet = { out() {}, err() {}, isInteractive: false };
  await main(
    ["vectors", name, "--format", "asm", "-o", path, ...allowancesFor(instruction)],
    quiet,
  );
  const program = readFileSync(path, "utf8");
  const vectors = program.match(/^\.Lcode/gm)?.length ?? 0;
  const built = [
    tool("powerpc64le-linux-gnu-as", "-o", "vectors.o", "vectors.s"),
    tool("powerpc64le-linux-gnu-ld", "-o", "vectors", "vectors.o"),
  ];
  const { status, signal, stdout } = tool("qemu-ppc64le", "-cpu", "power9", "./vectors");
  if (status === 0 && built.every((step) => step.status === 0)) {
    (vectors > 0 ? passed : empty).push(name);
    total += vectors;
    continue;
  }
  failed.push(name);
  const start = program.indexOf(`# ${stdout.trim().replace("FAIL ", "")} `);
  console.log(`${name}: ${signal ?? program.slice(start, program.indexOf("\n.Lname", start))}`);
}
rmSync(folder, { recursive: true });
console.log(`${passed.length} instructions pass, with ${total} vectors`);
console.log(`no vector that a program can check: ${empty.join(" ")}`);
console.log(`fail: ${failed.join(" ") || "none"}`);
