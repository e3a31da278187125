// Harmless rewrites of the vector loop, each proved between two copies of the specs: [SPECS] [NUMBER...]
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { REWRITES } from "../test/diff/rewrites.js";
import { measure, median, msb0, scratch } from "./support/measure.js";

const MNEMONICS = ["sv.add", "sv.ld", "sv.bc", "sv.crrweird"];
const [specs = fileURLToPath(new URL("../specs", import.meta.url)), ...numbers] =
  process.argv.slice(2);
const [old, recent] = [scratch("old"), scratch("new")];
const only = MNEMONICS.flatMap((mnemonic) => ["--only", mnemonic]);
const ratios = [];
cpSync(specs, old, { recursive: true });
for (const [at, [name, [file, from, to]]] of Object.entries(REWRITES).entries()) {
  if (numbers.length > 0 && !numbers.includes(String(at))) continue;
  const path = join(recent, "svp64", `${file}.yaml`);
  cpSync(specs, recent, { recursive: true });
  const text = readFileSync(path, "utf8");
  if (!text.includes(from)) throw new Error(`${file}.yaml lacks the text of ${name}`);
  writeFileSync(path, text.replace(from, to));
  const idle = measure([process.execPath, "-e", "0"]);
  const own = measure(msb0("diff", old, recent, "--no-bundled", "--json", ...only));
  const { results } = JSON.parse(own.stdout);
  const open = MNEMONICS.filter(
    (mnemonic) => results.find((each) => each.name === mnemonic)?.verdict !== "equivalent",
  );
  ratios.push(own.cpu / idle.cpu / MNEMONICS.length);
  console.log(
    `${name.padEnd(44)} ${open.length > 0 ? `NOT PROVED for ${open.join(", ")}` : "proved"}  CPU ${own.cpu.toFixed(0)} s`,
  );
  if (open.length > 0) process.exitCode = 1;
}
console.log(`the median takes ${median(ratios).toFixed(0)} times node -e 0 for each instruction`);
