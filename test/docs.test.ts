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
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { main } from "../src/cli/main.js";
import { BIN, ROOT, scratch } from "./support.js";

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
  const script = `msb0() { node "$MSB0" "$@"; }; exec 2>&1; ${line}`;
  return spawnSync("sh", ["-c", script], {
    encoding: "utf8",
    env: { ...process.env, MSB0: BIN },
  }).stdout;
}

/** A line of `...` stands for any lines. */
function patternOf(expected) {
  const lines = expected.split("\n").slice(0, -1);
  return new RegExp(
    `^${lines.map((line) => (line.trim() === "..." ? "(?:.*\\n)*?" : `${line.trimEnd().replace(/[^\w\s]/g, "\\$&")} *\\n`)).join("")}$`,
  );
}

test.each(PAGES.filter((page) => blocksOf(page).some(({ info }) => info === "console")))(
  "the examples in %s print what it shows",
  async (page) => {
    const path = scratch();
    cpSync(join(ROOT, "examples"), path("examples"), { recursive: true });
    mkdirSync(path("node_modules"));
    symlinkSync(ROOT, path("node_modules/msb0"), "junction");
    process.chdir(path());
    onTestFinished(() => process.chdir(ROOT));
    for (const { info, text } of blocksOf(page)) {
      const [, file] = /file=(\S+)$/.exec(info) ?? [];
      if (file) mkdirSync(dirname(file), { recursive: true });
      if (file) writeFileSync(file, text);
      for (const [, line, expected] of info === "console"
        ? text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)
        : []) {
        const output = await outputOf(line.replace(/^npm start( -s)? --/, "msb0"));
        expect(patternOf(expected).test(output) ? expected : output, line).toBe(expected);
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

test("the departures that the manual names are those that the specs note", () => {
  const specs = readdirSync(join(ROOT, "specs"), { recursive: true }).filter((file) =>
    file.endsWith(".yaml"),
  );
  const noted = specs.flatMap(
    (file) => textOf(join("specs", file)).match(/(?<="ruling:)[\w-]+/g) ?? [],
  );
  expect(new Set(textOf("docs/departures.md").match(/(?<=^\| `)[\w-]+/gm))).toEqual(new Set(noted));
});
