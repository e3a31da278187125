import { execFileSync } from "node:child_process";
import { onTestFinished } from "vitest";

const SETTINGS = [
  "user.name=test",
  "user.email=test@example.invalid",
  "protocol.file.allow=always",
];

/** Runs git in a folder, and gives what it prints. */
export const git = (cwd, ...args) =>
  execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  }).trimEnd();

/** Commits all that a folder holds, first making it a repository if it is none. */
export function commitAll(folder) {
  git(folder, "init", "--initial-branch=main");
  git(folder, "add", "--all");
  git(folder, "commit", "--allow-empty", "--message=Edit");
}

/** Moves to a folder until the test ends. */
export function enter(folder) {
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}
