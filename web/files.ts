// The open files, as tabs. One of the specs beneath may be looked at, and joins them when edited.
import type { Place, Problem } from "../src/play/view.js";
import { withPlainLines, type Site, type WorkFile } from "../src/play/work.js";
import type { Source } from "../src/text/source.js";
import { byId, classes, download, fill, fillMenu, make, panel } from "./dom.js";
import { Editor, type EditorOptions } from "./editor.js";

interface Tab {
  readonly name: string;
  readonly original: string;
  readonly editor: Editor;
  /** It is one of the specs beneath, so unedited it adds nothing. */
  readonly isBeneath: boolean;
}

export interface FilesOptions {
  readonly onChange: () => void;
  readonly hover: (file: string, offset: number) => ReturnType<Required<EditorOptions>["hover"]>;
}

const baseName = (name: string): string => name.slice(name.lastIndexOf("/") + 1);
const isEdited = ({ editor, original }: Tab): boolean => editor.text !== original;
const isInUse = (tab: Tab): boolean => !tab.isBeneath || isEdited(tab);

export class Files {
  readonly #site: Site;
  readonly #library: readonly Source[];
  readonly #options: FilesOptions;
  #tabs: Tab[] = [];
  #shown: Tab | undefined;
  #problems: readonly Problem[] = [];

  constructor(site: Site, options: FilesOptions) {
    this.#site = site;
    this.#options = options;
    this.#library = site.layers.flat();
    const names = this.#library.map(({ name }) => name);
    fillMenu(byId("library", HTMLSelectElement), "Open a spec…", names, (at) =>
      this.open(names[at] ?? ""),
    );
    panel("revert").onclick = () => this.#shown?.editor.replace(this.#shown.original);
    panel("save").onclick = () => this.#save();
  }

  get files(): WorkFile[] {
    return this.#tabs
      .filter(isInUse)
      .map(({ name, original, editor }) => ({ name, original, text: editor.text }));
  }

  load(files: readonly WorkFile[]): void {
    for (const { editor } of this.#tabs) editor.view.destroy();
    this.#tabs = files.map((file) => this.#tabFor(file));
    this.open(files[0]?.name ?? "");
  }

  /** Shows a file, if it is open or is one of the specs beneath. */
  open(name: string): Editor | undefined {
    let tab = this.#tabs.find((each) => each.name === name);
    if (!tab) {
      const source = this.#library.findLast((each) => each.name === name);
      if (!source) return undefined;
      const { text } = withPlainLines(source);
      tab = this.#tabFor({ name, text, original: text });
      for (const idle of this.#tabs.filter((each) => !isInUse(each))) idle.editor.view.destroy();
      this.#tabs = [...this.#tabs.filter(isInUse), tab];
      tab.editor.setProblems(this.#problemsOf(name));
    }
    if (tab !== this.#shown) fill(panel("file"), tab.editor.view.dom);
    this.#shown = tab;
    this.#drawTabs();
    return tab.editor;
  }

  isInUse(name: string): boolean {
    return this.#tabs.some((tab) => tab.name === name && isInUse(tab));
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

  #tabFor({ name, text, original }: WorkFile): Tab {
    const editor = new Editor(text, {
      label: name,
      language: /\.ya?ml$/i.test(name) ? "yaml" : "page",
      hover: (offset) => this.#options.hover(name, offset),
      onChange: () => {
        this.#drawTabs();
        this.#options.onChange();
      },
    });
    const isSame = (source: Source): boolean =>
      source.name === name && withPlainLines(source).text === original;
    const isBeneath = name !== this.#site.page.name && this.#library.some(isSame);
    return { name, original, editor, isBeneath };
  }

  #drawTabs(): void {
    const buttons = this.#tabs.map((tab) =>
      make(
        "button",
        {
          class: classes("tab", tab === this.#shown && "shown", !isInUse(tab) && "idle"),
          title: tab.name,
          key: tab.name,
          onClick: () => this.open(tab.name),
        },
        baseName(tab.name),
        isEdited(tab) && make("span", { title: "Edited" }, " ●"),
      ),
    );
    fill(panel("tabs"), buttons);
    byId("revert", HTMLButtonElement).disabled = !this.#shown || !isEdited(this.#shown);
  }

  /** With the line endings that the file came with. */
  #save(): void {
    if (!this.#shown) return;
    const { name, editor } = this.#shown;
    const given = [this.#site.page, ...this.#library].find((source) => source.name === name);
    const ending = given?.text.includes("\r\n") ? "\r\n" : "\n";
    download(baseName(name), editor.text.replaceAll("\n", ending));
  }
}
