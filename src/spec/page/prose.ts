// The marks that markdown, and typesetting, put round the words of a line.

/** Any run of the marks of list items and quotations, with the blanks among them. */
const CONTAINERS = /^(?:[ \t>]|(?:[*+•◦-]|\d{1,9}[.)])(?=[ \t]))*/;
const LABEL =
  /^(?:#+ +)?[*_]*(pseudo[- ]?code|special registers altered|description)[*_]*(?: ?:[*_]*|\s*$)/i;

/** Hyphens in place of dashes and minus signs. Nothing moves. */
export function withHyphens(text: string): string {
  return text.replace(/[\u2010-\u2015\u2212]/g, "-");
}

/** The marks that put a line inside lists and quotations, and the rest of it. */
export function splitContainers(text: string): [marks: string, rest: string] {
  const marks = CONTAINERS.exec(text)?.[0] ?? "";
  return [marks, text.slice(marks.length)];
}

/** A line as the readers of prose see it: with hyphens, and with blanks for the marks of quotations. */
export function plainProse(text: string): string {
  const [marks, rest] = splitContainers(withHyphens(text));
  return marks.replaceAll(">", " ") + rest;
}

export interface Label {
  readonly name: "pseudocode" | "altered" | "description";
  /** What follows it on its line. */
  readonly rest: string;
}

/** One of the labels that part a section in upstream's style. */
export function labelOf(line: string): Label | undefined {
  const [, text] = splitContainers(line);
  const [all, words] = LABEL.exec(text) ?? [];
  if (all === undefined || words === undefined) return undefined;
  const name = /^p/i.test(words) ? "pseudocode" : /^s/i.test(words) ? "altered" : "description";
  return { name, rest: text.slice(all.length) };
}
