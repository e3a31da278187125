import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { main } from "../src/cli/main.js";
import { BIN, lacks, ROOT, scratch, shared } from "./support.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^(`{3,})([^\n]*)\n([^]*?)^\1$/gm)].map(([, , info, text]) => ({
    info,
    text,
  }));

/** Standard output and standard error together, as a terminal shows them. */
async function outputOf(line) {
  const words = [...line.matchAll(/'([^']*)'|"([^"]*)"|(\S+)/g)];
  const argv = words.map(([, single, double, plain]) => single ?? double ?? plain);
  if (argv[0] === "msb0" && !words.some(([, , , plain]) => /^[|>&;<]|;$/.test(plain ?? ""))) {
    let output = "";
    const write = (content) => void (output += Buffer.from(content).toString());
    await main(argv.slice(1), { out: write, err: write, isInteractive: false });
    return output;
  }
  return spawnSync("sh", ["-c", `exec 2>&1; ${line}`], {
    encoding: "utf8",
    env: {
      ...process.env,
      PATH: join(process.cwd(), "bin") + delimiter + process.env.PATH,
      GIT_CONFIG_GLOBAL: join(process.cwd(), "gitconfig"),
    },
  }).stdout;
}

/** A line of `...` stands for any lines, and `...` within a line for any part of it. */
function patternOf(expected) {
  const lines = expected.split("\n").slice(0, -1);
  const escaped = (line) => line.replace(/[^\w\s]/g, "\\$&").replaceAll("\\.\\.\\.", ".*");
  return new RegExp(
    `^${lines.map((line) => (line.trim() === "..." ? "(?:.*\\n)*?" : `${escaped(line.trimEnd())} *\\n`)).join("")}$`,
  );
}

/** A session that opens with `console needs=shared,PROGRAM` is skipped without those. */
function isRun({ info }) {
  const [session, needs] = /^console(?: needs=(\S+))?$/.exec(info) ?? [];
  return session !== undefined && !(needs && lacks(...needs.split(",")));
}

test.each(PAGES.filter((page) => blocksOf(page).some(isRun)))(
  "the examples in %s print what it shows",
  async (page) => {
    const path = scratch({ gitconfig: "[user]\nname = Reader\nemail = reader@example.com\n" });
    mkdirSync(path("bin"));
    writeFileSync(path("bin/msb0"), `#!/bin/sh\nexec node '${BIN}' "$@"\n`, { mode: 0o755 });
    for (const name of ["drafts", "openpower-isa"])
      symlinkSync(shared("corpus", name), path(name), "junction");
    cpSync(join(ROOT, "examples"), path("examples"), { recursive: true });
    mkdirSync(path("node_modules"));
    symlinkSync(ROOT, path("node_modules/msb0"), "junction");
    process.chdir(path());
    onTestFinished(() => process.chdir(ROOT));
    for (const { info, text } of blocksOf(page)) {
      const [, file] = /file=(\S+)$/.exec(info) ?? [];
      if (file) mkdirSync(dirname(file), { recursive: true });
      if (file) writeFileSync(file, text);
      for (const [, line, expected] of isRun({ info })
        ? text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)
        : []) {
        const output = await outputOf(line.replace(/^npm start( -s)? --/, "msb0"));
        expect.soft(patternOf(expected).test(output) ? expected : output, line).toBe(expected);
      }
    }
  },
);

test("every link between the documents leads somewhere", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [
      ...textOf(page)
        .replace(/^(`{3,})[^]*?^\1$|`[^`\n]*`/gm, "")
        .matchAll(/\]\(([^):#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page of the manual", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`](${page})`))).toEqual([]);
});

test("the departures that the manual names are those that the specs note", () => {
  const specs = readdirSync(join(ROOT, "specs"), { recursive: true }).filter((file) =>
    file.endsWith(".yaml"),
  );
  const noted = specs.flatMap(
    (file) => textOf(join("specs", file)).match(/(?<="ruling:)[\w-]+/g) ?? [],
  );
  expect(new Set(textOf("docs/departures.md").match(/(?<=^\| `)[\w-]+/gm))).toEqual(new Set(noted));
});
