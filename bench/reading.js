// How the time to read each kind of file grows when the file is ten times as long.
// Run: node scripts/setup.js && node bench/reading.js
import { writeFileSync } from "node:fs";
import { main } from "../dist/cli/main.js";
import { scratch } from "./support/measure.js";

const [SMALL, LARGE, ROUNDS] = [500, 5_000, 3];

const lines = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join("");
const asSpec = (path) => ["run", "--spec", path, "-e", "op0 3"];
const vector = (n) => ({ name: `v${n}`, asm: [`li 3,${n}`], final: { r3: n } });

const KINDS = {
  "instructions.md": [asSpec, (n) => `# Op ${n}\n\n    op${n}: RT\n    RT <- ${n}\n`],
  "instructions.yaml": [
    asSpec,
    (n) => `  op${n}: { syntax: op${n} RT, pseudocode: RT <- ${n} }`,
    "format: 1\ninstructions:\n",
  ],
  "aliases.yaml": [
    (path) => ["eval", "--spec", path, "-e", "x <- V0"],
    (n) => `  V${n}: *one`,
    "format: 1\nviews:\n  ONE: &one 1\n",
  ],
  "pseudocode.txt": [(path) => ["eval", path], (n) => `if x < ${n} then x <- x + 1`, "x <- 0\n"],
  "program.s": [(path) => ["asm", path], (n) => `at${n}: bdnz at${n}`],
  "vectors.jsonl": [(path) => ["verify", path], (n) => JSON.stringify(vector(n))],
};

/** The least processor time, in milliseconds, that a command takes. */
async function cost(argv) {
  const terminal = { out() {}, err: (text) => process.stderr.write(text), isInteractive: false };
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = process.cpuUsage();
    if ((await main(argv, terminal)) !== 0) throw new Error(`msb0 ${argv.join(" ")} failed`);
    const { user, system } = process.cpuUsage(start);
    least = Math.min(least, (user + system) / 1000);
  }
  return least;
}

console.log(`${"file".padEnd(20)}${SMALL} entries  ${LARGE} entries  ratio`);
for (const [name, [command, line, head = ""]] of Object.entries(KINDS)) {
  const path = scratch(name);
  const costOf = (count) => {
    writeFileSync(path, head + lines(count, line));
    return cost(command(path));
  };
  // The large file goes first, so that both run on warm code.
  const [large, small] = [await costOf(LARGE), await costOf(SMALL)];
  const shown = [small, large].map((time) => `${time.toFixed(0)} ms`.padStart(11));
  console.log(`${name.padEnd(20)}${shown.join("   ")}  ${(large / small).toFixed(1).padStart(5)}`);
}
