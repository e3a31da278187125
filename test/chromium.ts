import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

export const pathOf = (program) =>
  execFileSync("sh", ["-c", `command -v ${program}`], { encoding: "utf8" }).trim();

/** Starts the Chromium on PATH, since Playwright's own is not installed. */
export function launchChromium() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
  return chromium.launch({ executablePath: pathOf("chromium"), args });
}
