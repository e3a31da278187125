import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { TextDocument } from "vscode-languageserver-textdocument";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { scratch } from "../support.js";
import { startServer } from "./client.js";

vi.setConfig({ testTimeout: 60_000, hookTimeout: 60_000 });

const PAGE = `# Größe 𝔁 ← naïve, and low

    addi: RT,RA,SI

    low ← ¬(RA)[32:63] # ¬ low
    note("𝔁¬"); wide ← ¬low || low
    note("𝔁¬"); RT←¬ROTL64(wide, 3) + EXTS(SI) + wiide
    FPSCR.RN ← 0

So:

    li r4,5
    sv.add r3,r4,r4
`;

const SPEC = `format: 1
functions:
  # Twice ¬ the value.
  twice(x): return x+x
instructions:
  double:
    syntax: double RT,RA
    encoding: { form: X, PO: 5, XO: 7 }
    pseudocode: |
      n <- ¬(RA)[60:64]
      RT <- twice(n)
`;

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

let opened = 0;
const open = (text, extension = "md") =>
  server.open(`file:///a%20b/${++opened}.${extension}`, text);
const hover = async (file, marked) => (await file.ask("hover", marked))?.contents.value;
const labels = async (file, marked) =>
  (await file.ask("completion", marked)).map(({ label }) => label);

function textAt({ uri, range }) {
  return TextDocument.create(uri, "", 0, readFileSync(new URL(uri), "utf8")).getText(range);
}

describe.each([
  ["a page", PAGE],
  ["a page with Windows line endings", PAGE.replaceAll("\n", "\r\n")],
])("in %s, after text that is not ASCII", (_, text) => {
  test("a mistake is underlined, and its quick fix mends it", async () => {
    const file = await open(text);
    const [{ range, code, severity }, ...others] = file.diagnostics;
    expect([file.document.getText(range), code, severity, others]).toEqual([
      "wiide",
      "unknown-name",
      1,
      [],
    ]);
    const context = { diagnostics: [] };
    const top = { start: file.at("‸#"), end: file.at("‸#") };
    expect(await file.request("codeAction", { range: top, context })).toEqual([]);
    const [{ edit }] = await file.request("codeAction", { range, context });
    expect(await file.apply(edit.changes[file.document.uri])).toEqual([]);
    expect(file.document.getText()).toBe(text.replace("wiide", "wide"));
  });

  test("hover gives widths and the places of fields", async () => {
    const file = await open(text);
    expect(await hover(file, "¬l‸ow ||")).toBe("low: 32 bits");
    expect(await hover(file, "¬low ‸|| low")).toBe("¬low || low: 64 bits");
    expect(await hover(file, "w‸ide ←")).toBe("wide: 64 bits");
    expect(await hover(file, "EXTS(S‸I)")).toContain(
      "field SI of addi: 16 bits, at bits 16:31, signed",
    );
    expect(await hover(file, "FPSCR.R‸N")).toContain("RN: 2 bits, FPSCR[62:63]");
    expect(await hover(file, "sv.a‸dd")).toContain("0:5 31 | 6:10 RT");
    expect(await hover(file, "and l‸ow")).toBeUndefined();
    expect(await hover(file, "# ¬ l‸ow")).toBeUndefined();
  });

  test("go to definition finds a local, and a function of the bundled specs", async () => {
    const file = await open(text);
    expect((await file.ask("definition", "(wi‸de, 3)")).range.start).toEqual(file.at("‸wide ←"));
    expect(textAt(await file.ask("definition", "ROT‸L64"))).toBe("ROTL64(x, int n)");
  });

  test("completion offers what is in sight", async () => {
    const file = await open(text);
    const inCode = await labels(file, "wii‸de");
    expect(inCode).toEqual(expect.arrayContaining(["wide", "SI", "CTR", "EXTS", "ROTL64", "then"]));
    expect(inCode).not.toContain("RB");
    const members = await labels(file, "FPSCR.‸RN");
    expect([members.includes("FPRF"), members.includes("wide")]).toEqual([true, false]);
    expect(await labels(file, "l‸i r4")).toContain("lwz");
    expect(await labels(file, "So‸:")).toEqual([]);
  });

  test("formatting changes the code alone", async () => {
    const file = await open(text);
    const options = { tabSize: 2, insertSpaces: true };
    const edits = await file.request("formatting", { options });
    expect(TextDocument.applyEdits(file.document, edits)).toBe(text.replace("RT←", "RT ← "));
  });
});

test("a YAML spec is served, and other YAML is not", async () => {
  const file = await open(SPEC, "yaml");
  expect(file.diagnostics).toMatchObject([
    { code: "slice-out-of-range", range: { start: { line: 9 } } },
  ]);
  expect(await hover(file, "tw‸ice(n)")).toContain("twice(x)\n\nTwice ¬ the value.");
  expect(await hover(file, "(R‸A)")).toContain("at bits 11:15, selects from GPR");
  expect((await file.ask("definition", "return ‸x")).range.start).toEqual(file.at("twice(‸x)"));
  expect(await file.notify("didClose")).toEqual([]);
  expect((await open("jobs: [", "yaml")).diagnostics).toEqual([]);
});

test("half-written text gets a message, and no request fails", async () => {
  const broken = await open(`${SPEC}  x: [`, "yaml");
  expect(broken.diagnostics).toMatchObject([{ code: "yaml-syntax" }]);
  expect(await hover(broken, "tw‸ice(n)")).toBeUndefined();
  const file = await server.open("untitled:1", "def f(a):\n    b <- a\n    c <- (", "pseudocode");
  expect(file.diagnostics).toContainEqual(expect.objectContaining({ code: "syntax" }));
  expect(await labels(file, "c <- (‸")).toEqual(expect.arrayContaining(["a", "b", "f"]));
});

test("--spec files are in sight, and are read again when one is saved", async () => {
  const page = "    quad: RT,RA\n\n    RT <- twice(twice(RA))\n";
  const library = "format: 1\nfunctions:\n  twice(x): return x + x\n";
  const at = scratch({ "a.md": page, "b.yaml": library });
  const own = await startServer("--spec", at());
  try {
    const file = await own.open(pathToFileURL(at("a.md")).href, page);
    const other = await own.open(pathToFileURL(at("b.yaml")).href, library);
    expect(file.diagnostics).toEqual([]);
    expect(textAt(await file.ask("definition", "tw‸ice"))).toBe("twice(x)");
    writeFileSync(at("b.yaml"), library.replace("twice", "double"));
    const [diagnostics] = await Promise.all([file.published(), other.notify("didSave")]);
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: "unknown-name" }));
  } finally {
    expect(await own.stop()).toBe(0);
  }
});
