import { isReplaced } from "../spec/bodies.js";
import type { Register, Spec, SpecFunction, View } from "../spec/model.js";
import { groupBy } from "../text/group-by.js";
import { count } from "../text/numbers.js";
import { placeOf, snippetText } from "../text/source.js";
import { codeText, commentAbove, signatureOf } from "./describe.js";
import { chip } from "./diagram.js";
import { codeBlock, highlight } from "./highlight.js";
import {
  code,
  heading,
  idOf,
  link,
  markup,
  page,
  prose,
  table,
  type Content,
  type Html,
} from "./html.js";
import { faultNote } from "./instruction-page.js";

/** A list of the functions, and a page of them for each file. */
export function functionPages(spec: Spec): Content {
  const files = groupBy(spec.functions.values(), ({ span }) => span.source.name);
  return [
    page(
      "functions",
      "Functions",
      files.map(([file, functions]) => [
        heading(file),
        markup`<p class="names">${functions.map(({ name }) => [link("function", name), " "])}</p>`,
      ]),
    ),
    files.map(([file, functions], at) =>
      page(
        `functions-${at + 1}`,
        ["Functions in ", code(file)],
        functions.map((each) => functionEntry(spec, each)),
      ),
    ),
  ];
}

function functionEntry(spec: Spec, definition: SpecFunction): Html {
  const { name, span, parameters = [], body } = definition;
  const own = parameters.map((parameter) => parameter.name);

  const bodies = [
    body.takeovers.map(({ block, link: { when } }) => [
      markup`<p>From ${placeOf(block.span)}${when && [", when ", highlight(spec, snippetText(when))]}:</p>`,
      codeBlock(spec, codeText(block), own),
    ]),
    !isReplaced(body) && body.takeovers.length > 0 && prose("Otherwise:"),
    !isReplaced(body) && codeBlock(spec, codeText(body.code), own),
  ];
  return markup`<article id="${idOf("function", name)}">
    ${heading(code(signatureOf(definition)), placeOf(span))} ${prose(commentAbove(span))}
    ${spec.broken.get(name)?.map(faultNote) ?? bodies}
  </article>`;
}

export function statePage(spec: Spec): Html {
  const anchor = (name: string): Html => markup`<code id="${idOf("state", name)}">${name}</code>`;
  const meaning = (view: View): Content =>
    view.kind === "expression"
      ? highlight(spec, codeText(view.expression))
      : [`the first ${view.count} of `, code(link("state", view.file)), `, from bit ${view.first}`];
  return page(
    "state",
    "State",
    heading("Registers"),
    table(
      ["Name", "Size", "Named bits"],
      [...spec.registers.values()].map((register) => [
        anchor(register.name),
        markup`<span class="pattern">${sizeOf(register)}</span>`,
        [...register.fields].map(([name, range]) => chip({ ...range, label: name.toUpperCase() })),
      ]),
    ),
    spec.views.size > 0 && heading("Other names"),
    table(
      ["Name", "Means"],
      [...spec.views].map(([name, view]) => [anchor(name), meaning(view)]),
    ),
  );
}

export function sizeOf({ count: registers, width }: Register): string {
  return `${registers === undefined ? "" : `${registers} × `}${count(width, "bit")}`;
}
