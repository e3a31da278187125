import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, it } from "vitest";
import { lacks, msb0, shared, sharedLines, long } from "../support.js";
import { checkText } from "./support.js";

const checked = async (folder) =>
  JSON.parse((await msb0("check", shared("corpus", folder), "--json")).out);
const placeOf = ({ file, line, code }) => `${basename(file, ".mdwn")}:${line} ${code}`;
const rowsOf = (...path) =>
  readFileSync(shared("corpus", ...path), "utf8")
    .trim()
    .split("\n");

describe.skipIf(lacks("shared"))("the reference documents", () => {
  it("finds the known faults of the draft pages, and knows their blocks apart", async () => {
    const { diagnostics, blocks } = await checked("drafts");
    expect(diagnostics.map(placeOf)).toEqual(
      expect.arrayContaining([
        "cr_int_predication:90 unmatched-row",
        "cr_int_predication:90 unused-field",
        "cr_int_predication:107 no-effect",
        "cr_int_predication:230 not-an-operand",
        "cr_int_predication:239 unsized-value",
        "cr_int_predication:267 stale-name",
        "cr_int_predication:374 index-out-of-range",
        "branches:582 stale-name",
        "branches:611 read-before-write",
        "branches:630 stale-name",
        "branches:696 syntax",
        "normal:217 stale-name",
        "appendix:439 unknown-mnemonic",
        "appendix:720 stale-name",
        "appendix:1001 unknown-name",
        "appendix:1046 unknown-name",
        "appendix:1108 unused-value",
      ]),
    );
    const listed = rowsOf("drafts", "blocks.tsv").map((row) => row.split("\t"));
    for (const [page, line, , , kind] of listed.filter((row) =>
      /^(pseudocode|assembly|other)$/.test(row[4]),
    )) {
      const block = blocks.find(
        (each) => basename(each.file, ".mdwn") === page && each.line === Number(line),
      );
      expect(block?.kind, `${page}:${line}`).toBe(kind);
    }
  });

  it("gives an error on the faulty side of each real edit, and on no other", () => {
    for (const change of sharedLines("corpus", "changes.jsonl")) {
      for (const side of ["before", "after"]) {
        const errors = checkText(change[side]).diagnostics.filter(
          ({ severity }) => severity === "error",
        );
        const isBadWidth = ({ code }) => /^(width-mismatch|slice-)/.test(code);
        const outcome = errors.some(isBadWidth)
          ? "invalid"
          : errors.map(({ message }) => message).join();
        expect(outcome, `${change.id} ${side}`).toBe(
          change.label === `${side}-invalid` ? "invalid" : "",
        );
      }
    }
  }, 60_000);

  long(
    "reports as errors in upstream's pages only these faults",
    async () => {
      const { diagnostics } = await checked("openpower-isa");
      expect(diagnostics.filter(({ severity }) => severity === "error").map(placeOf)).toEqual([
        "fixedarith:553 unknown-name",
        "fixedarith:621 slice-out-of-range",
        "fixedsync:24 not-in-form",
        "fploadshift:141 not-an-operand",
        "fpstore:215 width-mismatch",
        "fpstoreshift:117 width-mismatch",
        "sprset:40 unknown-name",
        "system:41 unknown-name",
        "system:42 unknown-name",
        "bfp:723 width-mismatch",
        "bfp:766 unknown-name",
        "bfp:820 unknown-name",
        "double2single:162 unknown-name",
        "double2single:201 unknown-name",
      ]);
      expect(diagnostics.map(placeOf)).toEqual(
        expect.arrayContaining([
          "svbranch:46 assignment-sign",
          "fpfromint:55 assignment-sign",
          "fpfromint:47 unused-value",
          "fixedarith:513 unused-value",
          "fixedloadshift:38 shifted-sum",
          "fixedloadshift:38 read-differently",
          "fixedtrap:62 read-differently",
          "maddrs:20 read-differently",
          "sprset:41 read-differently",
          "sprset:101 empty-loop",
          "stringldst:22 read-differently",
        ]),
      );
    },
    120_000,
  );
});
