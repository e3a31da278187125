import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { parse, stringify } from "yaml";
import { commitAll, git } from "../git.js";
import { lacks, ROOT, scratch } from "../support.js";
import { page, read, WORKFLOW } from "./support.js";

const ACTION = parse(read("action.yml"));
const DEFAULTS = Object.fromEntries(
  Object.entries(ACTION.inputs).map(([name, input]) => [name, input["default"]]),
);

describe.skipIf(lacks("actionlint", "shellcheck"))("the linters pass", () => {
  const lint = (cwd, program, ...args) => {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8" });
    return [status, stdout + stderr];
  };
  const actionlint = (workflow) => {
    const files = { ".github/workflows/a.yml": workflow, ".git/HEAD": "" };
    return lint(scratch({ ...files, "action.yml": read("action.yml") })(), "actionlint");
  };

  it("the manual's workflow, against the action's inputs", () => {
    const workflow = WORKFLOW.replace("OWNER/msb0@COMMIT", "./");
    expect(actionlint(workflow)).toEqual([0, ""]);
    expect(actionlint(workflow.replace("path:", "folder:"))[1]).toContain('missing input "path"');
  });

  // actionlint reads steps only in a workflow.
  it("the action's steps, and its script", () => {
    const inputs = Object.fromEntries(
      Object.keys(DEFAULTS).map((key) => [key, { type: "string" }]),
    );
    const job = { "runs-on": "ubuntu-latest", steps: ACTION.runs.steps };
    const workflow = stringify({ on: { workflow_call: { inputs } }, jobs: { job } });
    expect(actionlint(workflow)).toEqual([0, ""]);
    expect(lint(ROOT, "shellcheck", "scripts/action.sh")).toEqual([0, ""]);
  });
});

/** Runs one step as GitHub would, in the folder `work`. */
function step(at, id, { inputs = {}, ...context }) {
  const { run, env } = ACTION.runs.steps.find((each) => each.id === id);
  const all = { ...context, inputs: { ...DEFAULTS, path: "my spec", ...inputs } };
  const valueOf = (text) =>
    /\{\{ (.*) \}\}/
      .exec(text)[1]
      .split(".")
      .reduce((value, key) => value?.[key], all) ?? "";
  for (const name of ["summary", "output"]) writeFileSync(at(name), "");
  const { status, stdout, stderr } = spawnSync("bash", ["-e", "-c", run], {
    cwd: at("work"),
    encoding: "utf8",
    env: {
      ...process.env,
      ...Object.fromEntries(Object.entries(env).map(([name, text]) => [name, valueOf(text)])),
      PATH: at("bin") + delimiter + process.env.PATH,
      GITHUB_ACTION_PATH: ROOT,
      GITHUB_REPOSITORY: "us/spec",
      GITHUB_STEP_SUMMARY: at("summary"),
      GITHUB_OUTPUT: at("output"),
      RUNNER_TEMP: at(),
    },
  });
  const [summary, output] = ["summary", "output"].map((name) => readFileSync(at(name), "utf8"));
  return { status, log: stdout + stderr, summary, output };
}

/** A shallow checkout of a pull request's merge. Main has moved both before the merge and after it. */
function pullRequest(before, edits) {
  const at = scratch();
  const origin = at("origin");
  const commit = (files) => {
    for (const [name, text] of Object.entries({ notes: "", ...files })) {
      mkdirSync(dirname(join(origin, name)), { recursive: true });
      writeFileSync(join(origin, name), text);
    }
    commitAll(origin);
  };
  const other = (code) => (before[FOO] ? { "my spec/bar.md": page("bar", code) } : {});
  commit({ ...before, ...other("(RA) & (RB)") });
  git(origin, "switch", "--create", "topic");
  commit(edits);
  git(origin, "switch", "main");
  commit(other("(RA) | (RB)"));
  git(origin, "switch", "--create", "merge");
  git(origin, "merge", "--no-ff", "--no-edit", "topic");
  git(origin, "switch", "main");
  commit(other("(RA) ^ (RB)"));
  git(at(), "clone", "--depth=1", "--branch=merge", pathToFileURL(origin).href, "work");
  const head = { sha: git(origin, "rev-parse", "topic") };
  return { at, github: { event: { pull_request: { head } } } };
}

const FOO = "my spec/foo.md";
const foo = (code) => ({ [FOO]: page("foo", code) });

describe.skipIf(lacks("git"))("on a merge, the action", () => {
  it("does not blame the pull request for edits to main", () => {
    const { at, github } = pullRequest(foo("(RA) + (RB)"), foo("(RB) + (RA)"));
    const { status, log, summary, output } = step(at, "diff", { github });
    expect(status, log).toBe(0);
    expect(summary).toContain("| `foo` | equivalent");
    expect(summary).not.toContain("bar");
    expect(readFileSync(/^report=(.*)/.exec(output)[1], "utf8")).toBe(summary);
    // The tip of main is a base only if it is asked for.
    const tip = step(at, "diff", { github, inputs: { base: "main" } });
    expect(tip.summary).toContain("| `bar` | different");
  });

  it("fails on a change of behaviour unless that is allowed, and always on misuse", () => {
    const { at, github } = pullRequest(foo("(RA) + (RB)"), foo("(RA) - (RB)"));
    const allowed = { "allow-differences": "true" };
    const summary = expect.stringContaining("| `foo` | different");
    expect(step(at, "diff", { github })).toMatchObject({ status: 1, summary });
    expect(step(at, "diff", { github, inputs: allowed })).toMatchObject({ status: 0, summary });
    const inputs = { ...allowed, path: "$(touch made)" };
    expect(step(at, "diff", { github, inputs })).toMatchObject({ status: 2, output: "" });
    expect(existsSync(at("work/made"))).toBe(false);
  });

  it("takes a new folder as added, and annotates its findings", () => {
    const { at, github } = pullRequest({}, foo("(RA) * (RB)"));
    expect(step(at, "diff", { github })).toMatchObject({
      status: 0,
      summary: expect.stringContaining("| `foo` | added"),
    });
    expect(step(at, "check", { inputs: { options: "--revision 2022\n--strict\n" } })).toMatchObject(
      {
        status: 1,
        log: expect.stringContaining("::warning file=my spec/foo.md,line=3,"),
      },
    );
  });

  it("guesses no base", () => {
    const { at, github } = pullRequest(foo("(RA)"), foo("(RB)"));
    git(at("work"), "commit", "--allow-empty", "--message=Not the merge");
    expect(step(at, "diff", { github })).toMatchObject({
      status: 2,
      log: expect.stringContaining("not the pull request's merge commit"),
    });
    expect(step(at, "diff", {})).toMatchObject({
      status: 0,
      log: expect.stringContaining("Nothing is compared"),
    });
  });
});

it.each([
  ["us/spec", 0, 0, "secret pr comment 7 --repo us/spec --body-file report.md\n"],
  ["us/spec", 1, 2, "needs the permission pull-requests: write"],
  ["fork/spec", 1, 0, "A fork's token cannot comment"],
])("comments on a pull request from %s, where gh exits %i", (name, exit, status, message) => {
  const at = scratch({ "bin/gh": `#!/bin/sh\necho "$GH_TOKEN" "$@"; exit ${exit}`, "work/a": "" });
  chmodSync(at("bin/gh"), 0o755);
  const context = {
    inputs: { token: "secret" },
    steps: { diff: { outputs: { report: "report.md" } } },
    github: { event: { pull_request: { number: 7, head: { repo: { full_name: name } } } } },
  };
  expect(step(at, "comment", context)).toMatchObject({
    status,
    log: expect.stringContaining(message),
  });
});
