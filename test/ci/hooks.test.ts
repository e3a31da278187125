import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, it } from "vitest";
import { commitAll, git } from "../git.js";
import { BIN, lacks, scratch } from "../support.js";
import { HOOKS, page, read } from "./support.js";

it.skipIf(lacks("git", "pre-commit"))(
  "pre-commit formats what is staged, and checks it all",
  () => {
    const at = scratch({
      // This checkout's msb0 is run, in place of one that pre-commit would install.
      "hooks/.pre-commit-hooks.yaml": read(".pre-commit-hooks.yaml").replaceAll(
        "language: node",
        "language: system",
      ),
      "work/spec/uses.md": page("foo", "twice((RA))"),
      "work/spec/lib.md": "    def twice(x):\n        return x + x\n",
    });
    mkdirSync(at("bin"));
    symlinkSync(BIN, at("bin/msb0"));
    commitAll(at("hooks"));
    const config = HOOKS.replace(/https:.*/, at("hooks"));
    const rev = git(at("hooks"), "rev-parse", "HEAD");
    writeFileSync(at("work/.pre-commit-config.yaml"), config.replace("COMMIT", `"${rev}"`));
    commitAll(at("work"));
    const staging = (text) => {
      writeFileSync(at("work/spec/lib.md"), text);
      git(at("work"), "add", "--all");
      const PATH = at("bin") + delimiter + process.env.PATH;
      const env = { ...process.env, PATH, PRE_COMMIT_HOME: at("cache") };
      return spawnSync("pre-commit", ["run"], { cwd: at("work"), env, encoding: "utf8" }).stdout;
    };

    expect(staging("    def twice(x):\n        return 2*x\n")).toMatch(
      /check\.+Passed\n.*fmt\.+Failed/,
    );
    const formatted = readFileSync(at("work/spec/lib.md"), "utf8");
    expect(formatted).toContain("return 2 * x");
    expect(staging(formatted.replace("twice", "double"))).toMatch(
      /check\.+Failed[^]*twice[^]*spec\/uses\.md:3[^]*fmt\.+Passed/,
    );
  },
);
