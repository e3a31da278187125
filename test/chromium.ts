import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

/** Starts the Chromium on PATH, since Playwright's own is not installed. */
export function launchChromium() {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], {
    encoding: "utf8",
  }).trim();
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
  return chromium.launch({ executablePath, args });
}
