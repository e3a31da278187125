// An instruction's encoding, field by field.
import type { ShownWord } from "../src/play/view.js";
import { formatRange } from "../src/spec/pieces.js";
import { classes, make } from "./dom.js";

export function drawWord({ title, text, fields }: ShownWord): HTMLElement {
  const cells = fields.map((field) => {
    const { label, digits } = field;
    return make(
      "div",
      {
        class: classes("field", /^[\d/]*$/.test(label) && "fixed"),
        title: `bits ${formatRange(field)} hold ${parseInt(digits, 2)}`,
        style: { "flex-grow": digits.length },
      },
      make("small", {}, formatRange(field)),
      make("code", {}, digits),
      make("span", {}, label),
    );
  });
  return make(
    "div",
    { class: "word" },
    make("div", { class: "caption" }, title, make("code", {}, text)),
    make("div", { class: "fields" }, cells),
  );
}
