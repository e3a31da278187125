import { expect, test } from "vitest";
import { block, table } from "../spec/support.js";
import { msb0, scratch } from "../support.js";

async function compared(files: Record<string, string>, ...argv: string[]) {
  const path = scratch(files);
  const sides = Object.keys(files).map((name) => path(name));
  const { status, out } = await msb0(
    "diff",
    ...(sides.length < 2 ? ["bundled"] : []),
    ...sides,
    "--json",
    ...argv,
  );
  const results: { name: string; verdict: string; notes?: string[] }[] = JSON.parse(out).results;
  return {
    status,
    results,
    verdictOf: (name: string) => results.find((each) => each.name === name)?.verdict,
  };
}

const UNDEFINED = `**less**\n${block("RT <- (RA) - (RB)")}`;

test("a lost link is not compared, which fails only a strict comparison", async () => {
  const page = { "normal.mdwn": `# Another heading\n${block("RT <- 0")}` };
  const { status, verdictOf } = await compared(page);
  expect([status, verdictOf("predicate_result_loop")]).toEqual([0, "not-compared"]);
  expect((await compared(page, "--strict")).status).toBe(1);
});

test("nor is an instruction that a page fails to define, unless that page has not changed", async () => {
  const changed = await compared({ "old.md": "# Nothing\n", "new.md": UNDEFINED }, "--strict");
  expect([changed.status, changed.verdictOf("less")]).toEqual([1, "not-compared"]);
  expect((await compared({ "old.md": UNDEFINED, "new.md": UNDEFINED }, "--strict")).status).toBe(0);
});

test("a table of modes is compared with ours", async () => {
  const rows = table("0-1|2|3 4|description", "00|0|sz dz|normal mode");
  const { status, verdictOf } = await compared({ "normal.mdwn": rows }, "--only", "sv.add");
  expect([status, verdictOf("sv.add")]).toEqual([1, "different"]);
});

test.each([
  ["4", "equivalent"],
  ["8", "different"],
])("a copy of bclrl that links to CIA + %s is %s", async (offset, verdict) => {
  const code = [
    "if counter_allows() & condition_allows(CR[BI+32]) then NIA <-iea LR[0:61] || 0b00",
    `if LK then LR <-iea CIA + ${offset}`,
  ];
  const page = { "branches.mdwn": `v3.0 pseudocode for \`bclrl\`:\n${block(...code)}` };
  const { verdictOf } = await compared(page, "--only", "branches.mdwn:3");
  expect(verdictOf("branches.mdwn:3")).toBe(verdict);
});
