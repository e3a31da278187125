// Installs the package as a stranger would, outside the checkout, and runs it: from `npm pack`
// and from a git URL, each into a project and globally.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "msb0 install "));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

// Under `npm run`, these would point each install back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name),
  ),
);
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env })).stdout;

function expectOutput(what, output, wanted) {
  if (!output.includes(wanted)) throw new Error(`${what} printed no "${wanted}":\n${output}`);
}

async function gitUrl() {
  const repository = join(folder, "repository");
  cpSync(root, repository, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git"].includes(basename(path)),
  });
  await run(repository, "git", "init", "--quiet");
  await run(repository, "git", "add", "--all");
  await run(
    repository,
    "git",
    "-c",
    "user.name=msb0",
    "-c",
    "user.email=msb0@localhost",
    "commit",
    "--quiet",
    "--message=msb0",
  );
  return `git+${pathToFileURL(repository).href}`;
}

/** As pre-commit does, this takes all that npm prints for the file's name. */
async function tarball() {
  return join(folder, (await run(root, "npm", "pack", "--pack-destination", folder)).trim());
}

const USE = `import { loadIsa, type State } from "msb0";
const final: State = (await loadIsa()).run("li 3,7").final;
// @ts-expect-error The types are real ones.
final.r3 = 7 as number;
console.log((await loadIsa()).run("li 3,7").final.r3);
`;

async function tryLibrary(project) {
  writeFileSync(join(project, "use.mts"), USE);
  await run(
    project,
    join(root, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "use.mts",
  );
  expectOutput("the library", await run(project, process.execPath, "use.mjs"), "0x7");
}

async function tryCommands(project, msb0) {
  cpSync(join(root, "examples"), join(project, "examples"), { recursive: true });
  const command = async (line, wanted) =>
    expectOutput(line, await run(project, msb0, ...line.split(" ")), wanted);
  await command("run examples/draft.s --spec examples/draft.md", "r3 = 0x97");
  await command("run --board microwatt examples/boards/resume.s", "bbbbbbbb");
  await command("check examples/draft.md --json", '"diagnostics": []');
  writeFileSync(
    join(project, "nand.md"),
    "    nand: RA,RS,RB\n\n    RA <- ¬(RS) + ((RS) & ¬(RB))\n",
  );
  await command("diff bundled nand.md", "solver");
  await command("fmt examples/draft.md", "<-");
  await command("doc -o site --json", "index.html");
  await command("play -o playground --json", "playground");
  await command("vectors add --count 2 --format asm", "_start");
}

async function tryInstall(from, source, scope) {
  const project = join(folder, `${from} into ${scope}`);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  const isGlobal = scope !== "a project";
  const where = isGlobal ? ["--global", "--prefix", project] : [];
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", ...where, source);
  await tryCommands(project, join(project, isGlobal ? "bin" : "node_modules/.bin", "msb0"));
  if (!isGlobal) await tryLibrary(project);
  console.log(`installed from ${from} into ${scope}`);
}

// An install keeps about one processor busy, so the two scopes go side by side.
for (const [from, source] of [
  ["a tarball", await tarball()],
  ["git", await gitUrl()],
])
  await Promise.all(
    ["a project", "the global folder"].map((scope) => tryInstall(from, source, scope)),
  );
