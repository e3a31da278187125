import { json, msb0, scratch, set } from "../support.js";

/** Lines as an indented block of markdown. */
export const block = (...lines) => `\n${lines.map((line) => `    ${line}`).join("\n")}\n\n`;

/** A markdown table, from rows of cells between bars. */
export function table(header, ...rows) {
  const rule = header.replace(/[^|]+/g, "---");
  return `\n${[header, rule, ...rows].map((row) => `|${row}|`).join("\n")}\n\n`;
}

/** A section in upstream's style. */
export const section = ({ form = "X", bullets, code, altered = "None" }) =>
  `# Title\n\n${form}-Form\n\n${bullets.map((bullet) => `* ${bullet}\n`).join("")}\n` +
  `Pseudo-code:\n${block(...code)}Special Registers Altered:\n${block(altered)}`;

/** Commands over a folder of these files, or of one page. */
export function over(files) {
  const path = scratch(typeof files === "string" ? { "page.md": files } : files);
  const local = (text) => text.replaceAll(`${path()}/`, "");
  const command = async (...argv) => {
    const { status, out, err } = await msb0(...argv, "--spec", path());
    return { status, out: local(out), err: local(err) };
  };
  return {
    path,
    command,
    /** What a program changes, apart from pc. */
    run: async (asm, settings = "") => {
      const { final } = await json("run", "--spec", path(), "-e", asm, ...set(settings));
      delete final.pc;
      return final;
    },
    words: async (asm) => (await json("asm", "--spec", path(), "-e", asm)).code,
    /** What is said on standard error, when a program runs or fails to. */
    said: async (asm) => (await command("run", "-e", asm)).err,
  };
}
