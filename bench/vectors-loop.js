// Counts the default vectors that catch each of some bugs in the vector loop.
//   node bench/vectors-loop.js [--seed N] [--revision R] [--sets FOLDER] [BUGS.yaml]
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { parse } from "yaml";
import { main } from "../dist/cli/main.js";
import { bundledSpec } from "../dist/node/bundled.js";
import { snippetText, wholeFile } from "../dist/text/source.js";
import { verifyAll } from "../dist/vectors/verify.js";

/** A bug must be caught by this many. Counting stops there. */
const WANTED = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    revision: { type: "string", default: "2022" },
    // Sets that are already in this folder are used as they are.
    sets: { type: "string" },
  },
});
const [path = new URL("loop-bugs.yaml", import.meta.url)] = positionals;
const folder = values.sets ?? mkdtempSync(join(tmpdir(), "msb0-"));
if (!values.sets) process.on("exit", () => rmSync(folder, { recursive: true }));
const spec = bundledSpec(values.revision);

async function setOf(mnemonic) {
  const file = join(folder, `${mnemonic}.jsonl`);
  const order = ["vectors", mnemonic, "--seed", values.seed, "--revision", values.revision];
  const terminal = { out() {}, err: console.error, isInteractive: false };
  if (!existsSync(file)) await main([...order, "-o", file], terminal);
  return readFileSync(file, "utf8").trim().split("\n");
}

/** Only to save time: a bug may say which vectors could catch it, by a pattern in their JSON. */
function candidates(vectors, { where = "" }) {
  const lines = vectors.filter((line) => new RegExp(where).test(line));
  // The small ones are the quickest to run.
  return lines
    .toSorted((one, other) => one.length - other.length)
    .map((line) => ({ data: { ...JSON.parse(line), asm: undefined } }));
}

function specWith({ bug, in: name, was, now }) {
  const old = spec.functions.get(name);
  const text = old ? snippetText(old.body.code) : "";
  if (!text.includes(was)) throw new Error(`${bug}: ${name} does not have "${was}"`);
  const code = wholeFile({ name: bug, text: text.replace(was, () => now) });
  return {
    ...spec,
    functions: new Map(spec.functions).set(name, { ...old, body: { ...old.body, code } }),
  };
}

const bugs = parse(readFileSync(path, "utf8"));
const counts = [];
for (const bug of bugs) {
  const [faulty, name] = [specWith(bug), bug.bug];
  let caught = 0;
  for (const vector of candidates(await setOf(bug.set), bug)) {
    const [failure] = verifyAll(faulty, [vector], { engine: "reference" }).failures;
    // Pseudocode that fails says nothing of the vectors.
    if (failure?.diagnostics.length) console.error(`${name}: ${failure.diagnostics[0].message}`);
    else if (failure && ++caught === WANTED) break;
  }
  counts.push(caught);
  console.log(
    `${`${caught}${caught === WANTED ? "+" : ""}`.padEnd(3)} ${bug.set.padEnd(12)} ${name}`,
  );
}
const atLeast = (least) => counts.filter((caught) => caught >= least).length;
console.log(
  `of ${bugs.length}, ${atLeast(1)} are caught, and ${atLeast(WANTED)} by ${WANTED} vectors or more`,
);
process.exitCode = Number(atLeast(WANTED) < bugs.length);
