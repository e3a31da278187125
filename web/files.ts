// The open files, as tabs. One of the specs beneath may be looked at, and joins them when edited.
import type { Place, Problem } from "../src/play/view.js";
import { withPlainLines, type Basis, type WorkFile } from "../src/play/work.js";
import type { Source } from "../src/text/source.js";
import { byId, classes, download, fill, fillMenu, make, panel } from "./dom.js";
import { Editor, type EditorOptions } from "./editor.js";
import type { Snapshot } from "./versions.js";

interface Tab {
  readonly name: string;
  original: string;
  readonly editor: Editor;
}

export interface FilesOptions extends Pick<EditorOptions, "onChange"> {
  readonly hover: (file: string, offset: number) => ReturnType<Required<EditorOptions>["hover"]>;
}

const baseName = (name: string): string => name.slice(name.lastIndexOf("/") + 1);
const isEdited = ({ editor, original }: Tab): boolean => editor.text !== original;

export class Files {
  readonly #options: FilesOptions;
  /** The site's files as they are on disk, by name. */
  readonly #saved = new Map<string, Source>();
  #page: Source;
  #reverted = new Map<string, string>();
  #tabs: Tab[] = [];
  #shown: Tab | undefined;
  #problems: readonly Problem[] = [];

  constructor(page: Source, options: FilesOptions) {
    this.#page = page;
    this.#options = options;
    panel("revert").onclick = () => this.#revert();
    panel("restore").onclick = () => this.#restore();
    panel("save").onclick = () => this.#save();
  }

  get files(): WorkFile[] {
    return this.#tabs
      .filter((tab) => this.#isInUse(tab))
      .map(({ name, original, editor }) => ({ name, original, text: editor.text }));
  }

  /** By file, the text that Revert took away. */
  get reverted(): ReadonlyMap<string, string> {
    return new Map(this.#reverted);
  }

  load({ layers }: Basis, { work: { files }, reverted }: Snapshot): void {
    const library = layers.flat();
    this.#saved.clear();
    for (const source of [...library, this.#page]) this.#saved.set(source.name, source);
    const names = library.map(({ name }) => name);
    fillMenu(byId("library", HTMLSelectElement), "Open a spec…", names, (at) =>
      this.open(names[at] ?? ""),
    );
    for (const { editor } of this.#tabs) editor.view.destroy();
    this.#reverted = new Map(reverted);
    this.#tabs = files.map((file) => this.#tabFor(file));
    this.open(files[0]?.name ?? "");
  }

  savedText(name: string): string | undefined {
    const source = this.#saved.get(name);
    return source && withPlainLines(source).text;
  }

  setSaved(page: Source): void {
    this.#page = page;
    this.#saved.set(page.name, page);
  }

  /** Makes what is on disk a file's original. Its text follows, stays, or is replaced as an edit. */
  rebase(name: string, action: "follow" | "keep" | "replace"): void {
    const [tab, saved] = [this.#tabs.find((each) => each.name === name), this.savedText(name)];
    if (!tab || saved === undefined) return;
    tab.original = saved;
    if (action === "replace") this.#revert(tab);
    if (action === "follow" && isEdited(tab)) tab.editor.reset(saved);
    this.#drawTabs();
    this.#options.onChange(true);
  }

  /** Shows a file, if it is open or is one of the specs beneath. */
  open(name: string): Editor | undefined {
    let tab = this.#tabs.find((each) => each.name === name);
    if (!tab) {
      const text = this.savedText(name);
      if (text === undefined) return undefined;
      tab = this.#tabFor({ name, text, original: text });
      const idle = this.#tabs.filter((each) => !this.#isInUse(each));
      for (const { editor } of idle) editor.view.destroy();
      this.#tabs = [...this.#tabs.filter((each) => !idle.includes(each)), tab];
      tab.editor.setProblems(this.#problemsOf(name));
    }
    if (tab !== this.#shown) fill(panel("file"), tab.editor.view.dom);
    this.#shown = tab;
    this.#drawTabs();
    return tab.editor;
  }

  isInUse(name: string): boolean {
    return this.#tabs.some((tab) => tab.name === name && this.#isInUse(tab));
  }

  setProblems(problems: readonly Problem[]): void {
    this.#problems = problems;
    for (const { name, editor } of this.#tabs) editor.setProblems(this.#problemsOf(name));
  }

  mark(place: Place | undefined): void {
    for (const { name, editor } of this.#tabs)
      editor.mark(place?.file === name ? place : undefined);
  }

  #problemsOf(name: string): Problem[] {
    return this.#problems.filter(({ place }) => place?.file === name);
  }

  /** Unedited, one of the specs beneath adds nothing. */
  #isInUse(tab: Tab): boolean {
    const isBeneath = tab.name !== this.#page.name && this.savedText(tab.name) === tab.original;
    return !isBeneath || isEdited(tab) || tab === this.#tabs[0];
  }

  #tabFor({ name, text, original }: WorkFile): Tab {
    let isMade = false;
    const undone = text === original ? this.#reverted.get(name) : undefined;
    const editor = new Editor(undone ?? text, {
      label: name,
      language: /\.ya?ml$/i.test(name) ? "yaml" : "page",
      hover: (offset) => this.#options.hover(name, offset),
      onChange: (isDrastic) => {
        if (!isMade) return;
        this.#drawTabs();
        this.#options.onChange(isDrastic);
      },
    });
    // So Undo takes back a Revert even after a reload.
    if (undone !== undefined) editor.replace(text);
    isMade = true;
    return { name, original, editor };
  }

  #revert(tab = this.#shown): void {
    if (!tab) return;
    this.#reverted.set(tab.name, tab.editor.text);
    tab.editor.replace(tab.original);
  }

  #restore(): void {
    const text = this.#reverted.get(this.#shown?.name ?? "");
    if (text !== undefined) this.#shown?.editor.replace(text);
  }

  #drawTabs(): void {
    const buttons = this.#tabs.map((tab) =>
      make(
        "button",
        {
          class: classes("tab", tab === this.#shown && "shown", !this.#isInUse(tab) && "idle"),
          title: tab.name,
          key: tab.name,
          onClick: () => this.open(tab.name),
        },
        baseName(tab.name),
        isEdited(tab) && make("span", { title: "Edited" }, " ●"),
      ),
    );
    fill(panel("tabs"), buttons);
    const isPlain = !this.#shown || !isEdited(this.#shown);
    byId("revert", HTMLButtonElement).disabled = isPlain;
    panel("restore").hidden = !isPlain || !this.#reverted.has(this.#shown?.name ?? "");
  }

  /** With the line endings that the file came with. */
  #save(): void {
    if (!this.#shown) return;
    const { name, editor } = this.#shown;
    const ending = this.#saved.get(name)?.text.includes("\r\n") ? "\r\n" : "\n";
    download(baseName(name), editor.text.replaceAll("\n", ending));
  }
}
