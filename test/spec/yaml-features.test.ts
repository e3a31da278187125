import { expect, it } from "vitest";
import { msb0, scratch } from "../support.js";

const MERGE = /<< does not merge here.*\n.*a\.yaml:(\d+):.*\n.*\n.* \^\^\n.*write the keys out/;

it.each([
  ["--spec", "format: 1\ninstructions:\n  add: &add { title: Add }\n  and:\n    <<: *add\n", "5"],
  ["--spec", "%YAML 1.1\n---\nformat: 1\nfunctions:\n  <<: [{ f(): return 1 }]\n", "5"],
  ["--profile", "format: 1\nlacks:\n  <<: { instructions: [divd] }\n", "3"],
  ["--state", "<<: { r3: 1 }\n", "1"],
])("says what to write for a merge key, in %s", async (option, text, line) => {
  const file = scratch({ "a.yaml": text })("a.yaml");
  const { status, err } = await msb0("run", "-e", "nop", option, file);
  expect([status, MERGE.exec(err)?.[1]], err).toEqual([1, line]);
});

it("says where a second document starts", async () => {
  const file = scratch({ "a.yaml": "format: 1\n---\nformat: 1\n" })("a.yaml");
  expect((await msb0("check", file)).out).toMatch(
    /second YAML document starts here\n.*a\.yaml:2:1/,
  );
});
