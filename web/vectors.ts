import type { Generated, VectorsRequest } from "../src/play/generate.js";
import { count } from "../src/text/numbers.js";
import { download, make, show } from "./dom.js";

const FILE = "vectors.jsonl";

function numberField(value: number, least: number, most: number): HTMLInputElement {
  const limits = { min: String(least), max: String(most), required: true };
  return Object.assign(make("input"), { type: "number", value: String(value), ...limits });
}

export function drawVectorsForm(
  status: HTMLElement,
  generate: (request: Omit<VectorsRequest, "files">) => Promise<Generated | undefined>,
): HTMLElement {
  const names = Object.assign(make("input"), {
    placeholder: "all that run code from the open files",
    spellcheck: false,
  });
  const [each, seed] = [numberField(50, 1, 10_000), numberField(1, 0, 2 ** 32 - 1)];
  const notes = make("pre", { class: "aside" });
  notes.hidden = true;
  const form = make(
    "form",
    {},
    make("label", { class: "wide" }, "Mnemonics", names),
    make("label", {}, "Count for each", each),
    make("label", {}, "Seed", seed),
    make("button", {}, "Download"),
  );
  async function submit(): Promise<void> {
    status.textContent = "Making them…";
    const mnemonics = names.value.split(/[\s,]+/).filter(Boolean);
    const made = await generate({ mnemonics, count: each.valueAsNumber, seed: seed.valueAsNumber });
    show(notes, made?.notes.join("\n") || undefined);
    if (!made) return;
    status.textContent =
      made.written > 0 ? `${count(made.written, "vector")} in ${FILE}` : "None could be made.";
    if (made.written > 0) download(FILE, made.text);
  }
  form.onsubmit = (event) => {
    event.preventDefault();
    void submit();
  };
  return make("div", {}, form, notes);
}
