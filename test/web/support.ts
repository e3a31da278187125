import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support.js";

const SOLVER = "node_modules/z3-solver";

/** The package's own files, in a folder that has no web/, no scripts/ and no module but the solver. */
export function installed() {
  const built = spawnSync(process.execPath, [join(ROOT, "scripts/build-web.js")], {
    encoding: "utf8",
  });
  if (built.status !== 0) throw new Error(built.stderr);
  const folder = mkdtempSync(join(tmpdir(), "msb0-"));
  const { files } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const name of [...files, "package.json"].filter((each) => existsSync(join(ROOT, each))))
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(join(ROOT, SOLVER), join(folder, SOLVER));
  const bin = join(folder, "bin/msb0.js");
  const children = [];
  return {
    folder,
    run: (args, cwd, flags = []) =>
      spawnSync(process.execPath, [...flags, bin, ...args], { cwd, encoding: "utf8" }),
    /** Starts `msb0 play` on a free port, and gives its address. */
    async play(args = [], cwd = folder) {
      const child = spawn(process.execPath, [bin, "play", "--port", "0", "--json", ...args], {
        cwd,
      });
      children.push(child);
      const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "close")]);
      const { url } = JSON.parse(String(printed)) ?? {};
      if (!url) throw new Error(`play did not start: ${printed}`);
      return url;
    },
    remove() {
      for (const child of children) child.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export const siteIn = (html) => JSON.parse(/<script id="site"[^>]*>([^<]*)/.exec(html)[1]);
