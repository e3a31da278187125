// Runs self-checking programs under QEMU: one for each scalar instruction, then one for them all.
//   node bench/vectors-qemu.js [--qemu PROGRAM]... [--seed N] [MNEMONIC...]
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { parse } from "yaml";
import { main } from "../dist/cli/main.js";
import { bundledSpec } from "../dist/node/bundled.js";

const PROFILE = [
  "--profile",
  fileURLToPath(new URL("../examples/qemu-power9.yaml", import.meta.url)),
];
const lacked = parse(readFileSync(PROFILE[1], "utf8")).lacks.instructions;
const STATUS = ["--ignore", "fpscr,cr1"];

const { values, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    qemu: { type: "string", multiple: true, default: ["qemu-ppc64le"] },
    seed: { type: "string", default: "1" },
  },
});
const folder = mkdtempSync(join(tmpdir(), "msb0-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const [source, object, executable] = ["v.s", "v.o", "v"].map((name) => join(folder, name));

function tool(program, ...args) {
  const result = spawnSync(program, args, { encoding: "utf8" });
  if (result.error) throw result.error;
  return result;
}

async function written(...order) {
  const terminal = { out() {}, err: (text) => (errors += text), isInteractive: false };
  let errors = "";
  const argv = ["vectors", ...order, "--seed", values.seed, "--format", "asm", "-o", source];
  if ((await main(argv, terminal)) === 0) return readFileSync(source, "utf8");
  if (errors.includes("error[no-vectors]")) return "";
  throw new Error(errors);
}

/** What went wrong under each QEMU, which is "" if nothing did. */
function outcomesOf(program, cpu = "power9") {
  writeFileSync(source, program);
  for (const { status, stderr } of [
    tool("powerpc64le-linux-gnu-as", "-o", object, source),
    tool("powerpc64le-linux-gnu-ld", "-o", executable, object),
  ])
    if (status !== 0) throw new Error(stderr);
  return values.qemu.map((qemu) => {
    const { status, signal, stdout } = tool(qemu, "-cpu", cpu, executable);
    return status === 0 ? "" : stdout.trim() || signal || `exit ${status}`;
  });
}

const vectorsIn = (program) => program.match(/^\.Lcode/gm)?.length ?? 0;

function expectOf(what, outcomes, expected) {
  for (const [at, outcome] of outcomes.entries())
    if (outcome !== expected) {
      console.log(`WRONG ${what} under ${values.qemu[at]}: ${outcome || "it passed"}`);
      process.exitCode = 1;
    }
  return outcomes.every((outcome) => outcome === expected);
}

for (const qemu of values.qemu) console.log(tool(qemu, "--version").stdout.split("\n")[0]);
const instructions = [...bundledSpec().instructions.values()].filter(({ name, body }) =>
  wanted.length > 0 ? wanted.includes(name) : body.code.span.source.name.includes("scalar"),
);
const [passed, empty] = [[], []];
let total = 0;
for (const { name, body } of instructions) {
  const isFloat = body.code.span.source.name.includes("float");
  const isPower10 = lacked.includes(name);
  const program = await written(name, ...(isPower10 ? [] : PROFILE), ...(isFloat ? STATUS : []));
  if (program === "") empty.push(name);
  else if (expectOf(name, outcomesOf(program, isPower10 ? "power10" : "power9"), ""))
    passed.push(name);
  else continue;
  total += vectorsIn(program);
}
console.log(`${passed.length} of ${instructions.length} instructions pass, with ${total} vectors`);
console.log(`no vector is left for: ${empty.join(" ") || "none"}`);

const whole = await written(...wanted, ...PROFILE, ...STATUS);
if (whole !== "" && expectOf("the whole set", outcomesOf(whole), ""))
  console.log(`one program of ${vectorsIn(whole)} vectors passes`);
// The last vector whose first row checks a whole register.
const row = [...whole.matchAll(/^# (\S+#\d+) .*\n.*\n.*\n.*, (?=0x\w+, 0xf{16} )/gm)].at(-1);
if (row) {
  const at = row.index + row[0].length;
  const spoilt = `${whole.slice(0, at)}1^${whole.slice(at)}`;
  if (expectOf("the spoilt set", outcomesOf(spoilt), `FAIL ${row[1]}`))
    console.log(`and fails once an expected value of ${row[1]} is changed`);
}
