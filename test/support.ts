import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { main } from "../src/cli/main.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The command, for a test that needs a process of its own. */
export const BIN = join(ROOT, "bin", "msb0.js");

/** A path in the reference material, which lies beside the checkout. */
export const shared = (...parts) => join(ROOT, "..", "shared", ...parts);

const isPresent = (need) =>
  need === "shared" ? existsSync(shared("README.md")) : !spawnSync(need, ["--version"]).error;

/** For `describe.skipIf`: whether "shared" or some program is missing. In CI that is an error. */
export function lacks(...needs) {
  const missing = needs.filter((need) => !isPresent(need));
  if (missing.length === 0) return false;
  const names = missing.map((need) => (need === "shared" ? "../shared" : need)).join(" and ");
  if (process.env.CI) throw new Error(`these tests need ${names}`);
  console.warn(`skipping the tests that need ${names}`);
  return true;
}

/** Runs a command line in this process. */
export async function msb0(...argv) {
  const [out, err] = [[], []];
  const into = (chunks) => (content) => void chunks.push(Buffer.from(content));
  const status = await main(argv, { out: into(out), err: into(err), isInteractive: false });
  return { status, out: Buffer.concat(out).toString(), err: Buffer.concat(err).toString() };
}

/** What a command that must succeed prints with `--json`. */
export async function json(...argv) {
  const { status, out, err } = await msb0(...argv, "--json");
  expect(status, err + out.slice(0, 2000)).toBe(0);
  return JSON.parse(out);
}

/** `--set` options, from `"r3=1 r4=2"`. */
export const set = (settings) =>
  settings
    .split(/\s+/)
    .filter(Boolean)
    .flatMap((setting) => ["--set", setting]);

/** Writes files into a folder that is removed after the test, and gives a function for their paths. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "msb0-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return (name = "") => join(folder, name);
}

export const parseLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** A JSON Lines file of the reference material. */
export const sharedLines = (...parts) => parseLines(readFileSync(shared(...parts), "utf8"));

export const sharedVectors = (name) => sharedLines("vectors", `${name}.jsonl`);

/** Declares a test that takes too long for every run. `node bench/index.js long-tests` runs these. */
// oxlint-disable-next-line vitest/expect-expect -- The caller's body has the assertions.
export const long = (name, ...rest) => process.env.MSB0_LONG && it(`${name} (long)`, ...rest);
