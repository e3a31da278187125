// Every element is made here, from nodes and text. No string is ever read as markup.

export type Child = Node | string | false | undefined | readonly Child[];

export interface Properties {
  readonly class?: string;
  readonly title?: string;
  readonly label?: string;
  /** Names a control among those of its panel, so that it keeps the focus when that is drawn again. */
  readonly key?: string;
  readonly style?: Readonly<Record<string, string | number>>;
  readonly onClick?: () => void;
}

function flattened(child: Child): (Node | string)[] {
  if (child === undefined || child === false) return [];
  return typeof child === "string" || child instanceof Node ? [child] : child.flatMap(flattened);
}

export function fill(parent: Element, ...children: Child[]): void {
  const focused = parent.querySelector<HTMLElement>(":focus")?.dataset["key"];
  parent.replaceChildren(...flattened(children));
  if (focused === undefined) return;
  const again = parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`);
  again?.focus({ preventScroll: true });
}

/** Fills a panel, and hides it if there is nothing to show. */
export function show(panel: HTMLElement, content: Child): void {
  fill(panel, content);
  panel.hidden = !panel.hasChildNodes();
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  const { title, label, key, style = {}, onClick } = properties;
  if (properties.class) element.className = properties.class;
  if (title) element.title = title;
  if (label) element.ariaLabel = label;
  if (key) element.dataset["key"] = key;
  for (const [name, value] of Object.entries(style)) element.style.setProperty(name, String(value));
  if (onClick) element.addEventListener("click", onClick);
  fill(element, children);
  return element;
}

export function classes(...names: readonly (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no #${id}`);
  return element;
}

export function panel(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

/** A list that acts when an entry is picked, and then shows its prompt again. */
export function fillMenu(
  select: HTMLSelectElement,
  prompt: string,
  titles: readonly string[],
  pick: (index: number) => void,
): void {
  fill(select, new Option(prompt, ""), ...titles.map((title) => new Option(title)));
  select.hidden = titles.length === 0;
  // On a closed list most keys would pick an entry unseen.
  select.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || !/^(\S|Arrow.*|Page.*|Home|End)$/.test(event.key)) return;
    event.preventDefault();
    select.showPicker();
  };
  select.onchange = () => {
    const index = select.selectedIndex - 1;
    select.selectedIndex = 0;
    if (index >= 0) pick(index);
  };
}

export function download(name: string, text: string): void {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function notify(...content: Child[]): void {
  fill(panel("notice"), content);
}
