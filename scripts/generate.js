// Rebuilds generated/. With --check it writes nothing, and fails if a file there is out of date.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: [0, "ignore", 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** Ohm writes each bundle beside its grammar, so it is given a copy of the folder. */
function grammarBundles() {
  const folder = mkdtempSync(join(tmpdir(), "msb0-"));
  cpSync(join(root, "grammar"), folder, { recursive: true });
  run(`npx ohm generateBundles --withTypes --esm "${folder.replaceAll("\\", "/")}/*.ohm"`);
  const names = readdirSync(folder).filter((name) => name.includes("-bundle."));
  const files = names.map((name) => [name, readFileSync(join(folder, name), "utf8")]);
  rmSync(folder, { recursive: true });
  return files;
}

function emit(files) {
  for (const [name, text] of files) {
    const path = join(root, "generated", name);
    if (!process.argv.includes("--check")) writeFileSync(path, text);
    else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
      console.error(`generated/${name} is out of date: run npm run generate`);
      process.exitCode = 1;
    }
  }
}

emit(grammarBundles());
run("node scripts/setup.js");
const { specJsonSchema } = await import("../dist/spec/yaml/schema.js");
emit([["spec.schema.json", JSON.stringify(specJsonSchema(), null, 2) + "\n"]]);
const { vectorJsonSchema } = await import("../dist/vectors/schema.js");
emit([["vector.schema.json", JSON.stringify(vectorJsonSchema(), null, 2) + "\n"]]);

const drafts = "crrweird mfcrrweird mtcrrweird mtcrweird crweirder mcrfm sv.bc".split(" ");
const made = spawnSync(process.execPath, ["bin/msb0.js", "vectors", "--count=60", ...drafts], {
  cwd: root,
  encoding: "utf8",
  stdio: [0, "pipe", 2],
});
if (made.status !== 0) process.exit(made.status ?? 1);
emit([["draft-vectors.jsonl", made.stdout]]);
