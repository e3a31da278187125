// The Prettier plugin, which the package exports as `msb0/prettier`.
import type { Parser, ParserOptions, Printer, SupportLanguage } from "prettier";
import { builders } from "prettier/doc";
import { parsers as yamlParsers } from "prettier/plugins/yaml";
import { formatSource } from "../fmt/format-source.js";
import { printable } from "../text/printable.js";
import { positionOf } from "../text/source.js";
import { bundledSpec } from "./bundled.js";

interface FormattedFile {
  readonly text: string;
}

const AST_FORMAT = "msb0";

/** `extension` says how to read the text, whatever its file is called. */
function formatted(extension: string, text: string, options: ParserOptions): string {
  const result = formatSource({ name: extension, text }, bundledSpec(), options.printWidth);
  const fault = result.diagnostics.find(({ severity }) => severity === "error");
  // YAML that cannot be a spec, such as a file of several documents, is for Prettier to judge.
  if (!fault || fault.code === "yaml-syntax") return result.text;
  const start = fault.span && positionOf(fault.span);
  const place = start ? ` at ${options.filepath ?? "line"}:${start.line}:${start.column}` : "";
  // Prettier takes an error with no `loc` for a crash, and prints its stack.
  throw Object.assign(new SyntaxError(printable(fault.message + place)), { loc: { start } });
}

function parserOf(read: Parser<FormattedFile>["parse"]): Parser<FormattedFile> {
  return {
    astFormat: AST_FORMAT,
    parse: read,
    locStart: () => 0,
    locEnd: ({ text }) => text.length,
  };
}

export const languages: SupportLanguage[] = [
  { name: "pseudocode", aliases: ["pseudo", "rtl"], extensions: [".pseudo"], parsers: ["msb0"] },
  { name: "msb0 page", extensions: [".mdwn"], parsers: ["msb0-page"] },
];

export const parsers: Record<string, Parser> = {
  msb0: parserOf((text, options) => ({
    text: `${formatted(".pseudo", text, options).trimEnd()}\n`,
  })),
  "msb0-page": parserOf((text, options) => ({
    text: formatted(".md", text, options),
  })),
  // Prettier goes on to format the YAML round the pseudocode.
  yaml: {
    ...yamlParsers.yaml,
    preprocess: (text, options) => formatted(".yaml", text, options),
  },
};

export const printers: Record<string, Printer<FormattedFile>> = {
  [AST_FORMAT]: {
    // In markdown, each line must take the indentation of its fence. Elsewhere no space is trimmed.
    print: ({ node: { text } }, { parentParser }) =>
      builders.join(parentParser ? builders.hardline : builders.literalline, text.split("\n")),
  },
};
