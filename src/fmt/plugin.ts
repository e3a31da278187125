// The Prettier plugin, which the package exports as `msb0/prettier`.
import type { Parser, Printer, SupportLanguage } from "prettier";
import { builders } from "prettier/doc";
import { parsers as yamlParsers } from "prettier/plugins/yaml";
import { formatDiagnostic } from "../text/format-diagnostic.js";
import { formatSource } from "./format-source.js";
import { looksLikeSpec } from "./regions.js";

interface FormattedFile {
  readonly text: string;
}

const AST_FORMAT = "msb0";

/** `name` says how to read the text, whatever its file is called. */
function formatted(name: string, text: string, printWidth: number): string {
  const result = formatSource({ name, text }, printWidth);
  const fault = result.diagnostics.find(({ severity }) => severity === "error");
  if (fault) throw new SyntaxError(formatDiagnostic(fault));
  return result.text;
}

function parserOf(read: Parser<FormattedFile>["parse"]): Parser<FormattedFile> {
  return { astFormat: AST_FORMAT, parse: read, locStart: () => 0, locEnd: ({ text }) => text.length };
}

export const languages: SupportLanguage[] = [
  { name: "pseudocode", aliases: ["pseudo", "rtl"], extensions: [".pseudo"], parsers: ["msb0"] },
  { name: "msb0 page", extensions: [".mdwn"], parsers: ["msb0-page"] },
];

export const parsers: Record<string, Parser> = {
  msb0: parserOf((text, { printWidth }) => ({
    text: `${formatted("code.pseudo", text, printWidth).trimEnd()}\n`,
  })),
  "msb0-page": parserOf((text, { printWidth }) => ({
    text: formatted("page.md", text, printWidth),
  })),
  // Prettier goes on to format the YAML round the pseudocode.
  yaml: {
    ...yamlParsers.yaml,
    preprocess: (text, { printWidth }) =>
      looksLikeSpec(text) ? formatted("spec.yaml", text, printWidth) : text,
  },
};

export const printers: Record<string, Printer<FormattedFile>> = {
  [AST_FORMAT]: {
    // In markdown, each line must take the indentation of its fence. Elsewhere no space is trimmed.
    print: ({ node: { text } }, { parentParser }) =>
      builders.join(parentParser ? builders.hardline : builders.literalline, text.split("\n")),
  },
};
