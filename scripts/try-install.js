// Installs the package as a stranger would, outside the checkout, and runs it: from `npm pack`
// and from a git URL, each into a project and globally.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "msb0 install "));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

// Under `npm run`, these would point each install back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name),
  ),
);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, env, encoding: "utf8", stdio: [0, "pipe", "pipe"] });

function expectOutput(what, output, wanted) {
  if (!output.includes(wanted)) throw new Error(`${what} printed no "${wanted}":\n${output}`);
}

function gitUrl() {
  const repository = join(folder, "repository");
  cpSync(root, repository, {
    recursive: true,
    filter: (path) => !["node_modules", "dist", ".git"].includes(basename(path)),
  });
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", "--all");
  run(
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

function tarball() {
  run(root, "npm", "pack", "--pack-destination", folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz")),
  );
}

const USE = `import { loadIsa, type State } from "msb0";
const final: State = (await loadIsa()).run("li 3,7").final;
// @ts-expect-error The types are real ones.
final.r3 = 7 as number;
console.log((await loadIsa()).run("li 3,7").final.r3);
`;

function tryLibrary(project) {
  writeFileSync(join(project, "use.mts"), USE);
  run(
    project,
    join(root, "node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2023",
    "use.mts",
  );
  expectOutput("the library", run(project, process.execPath, "use.mjs"), "0x7");
}

function tryCommands(project, msb0) {
  cpSync(join(root, "examples"), join(project, "examples"), { recursive: true });
  const command = (line, wanted) =>
    expectOutput(line, run(project, msb0, ...line.split(" ")), wanted);
  command("run examples/draft.s --spec examples/draft.md", "r3 = 0x97");
  command("check examples/draft.md --json", '"diagnostics": []');
  writeFileSync(
    join(project, "nand.md"),
    "    nand: RA,RS,RB\n\n    RA <- ¬(RS) + ((RS) & ¬(RB))\n",
  );
  command("diff bundled nand.md", "solver");
  command("fmt examples/draft.md", "<-");
  command("doc -o site --json", "index.html");
  command("play -o playground --json", "playground");
  command("vectors add --count 2 --format asm", "_start");
}

for (const [from, source] of [
  ["a tarball", tarball()],
  ["git", gitUrl()],
]) {
  for (const scope of ["a project", "the global folder"]) {
    const project = join(folder, `${from} into ${scope}`);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), "{}");
    const isGlobal = scope !== "a project";
    run(
      project,
      "npm",
      "install",
      "--prefer-offline",
      "--no-audit",
      ...(isGlobal ? ["--global", "--prefix", project] : []),
      source,
    );
    tryCommands(project, join(project, isGlobal ? "bin" : "node_modules/.bin", "msb0"));
    if (!isGlobal) tryLibrary(project);
    console.log(`installed from ${from} into ${scope}`);
  }
}
