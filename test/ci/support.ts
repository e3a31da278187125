import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support.js";

export const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The workflow and the hooks' configuration, as the manual gives them. */
export const [WORKFLOW, HOOKS] = read("docs/ci.md").match(/(?<=^```yaml\n)[^`]+/gm);

export const page = (name, code) => `    ${name}: RT,RA,RB\n\n    RT <- ${code}\n`;
