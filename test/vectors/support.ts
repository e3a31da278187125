import { expect } from "vitest";
import { msb0, parseLines } from "../support.js";

export const jsonl = (items) => items.map((item) => `${JSON.stringify(item)}\n`).join("");

/** What `vectors` writes to standard output. */
export async function written(...argv) {
  const { status, out, err } = await msb0("vectors", ...argv);
  expect(status, err).toBe(0);
  return out;
}

export const vectorsOf = async (...argv) => parseLines(await written(...argv));

/** A page that defines one instruction, `pick RT,RA,RB`. Its code starts at line 9. */
export const pageWith = (...lines) => `# Pick

| 0-5 | 6-10 | 11-15 | 16-20 | 21-30      | 31 | name |
| --- | ---- | ----- | ----- | ---------- | -- | ---- |
| 22  | RT   | RA    | RB    | 0000010001 | 0  | pick |

    pick: RT,RA,RB

${lines.map((line) => `    ${line}\n`).join("")}`;
