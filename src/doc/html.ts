/** Markup that we wrote. Any other text that goes into a page is escaped on the way. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function textFor(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === undefined || content === false) return "";
  if (typeof content === "object") return content.map(textFor).join("");
  return String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A template whose values are escaped, unless they are markup already. */
export function markup(strings: TemplateStringsArray, ...values: readonly Content[]): Html {
  return new Html(
    strings.map((text, at) => text.replace(/\n\s*/g, " ") + textFor(values[at])).join(""),
  );
}

export type Subject = "instruction" | "function" | "state" | "prefix";

/** An id that a link can hold as it is, whatever is in the name. */
export function idOf(subject: Subject, name: string): string {
  return `${subject}-${name.replace(/[^\w.]/g, (mark) => `-${mark.charCodeAt(0)}-`)}`;
}

export function link(subject: Subject, name: string, text: Content = name): Html {
  return markup`<a href="#${idOf(subject, name)}">${text}</a>`;
}

export function instructionLinks(instructions: readonly { readonly name: string }[]): Html {
  const links = instructions.map(({ name }) => [link("instruction", name), " "]);
  return markup`<span class="names">${links}</span>`;
}

export function code(content: Content): Html {
  return markup`<code>${content}</code>`;
}

/** A heading, with the place where its subject was written. */
export function heading(title: Content, from?: string): Html {
  return markup`<h2>${title} ${from && markup`<small>${from}</small>`}</h2>`;
}

/** Text from a comment, where backticks mark code. */
export function prose(text: string | undefined): Content {
  const parts = text?.split(/`([^`]+)`/).map((part, at) => (at % 2 ? code(part) : part));
  return parts && markup`<p>${parts}</p>`;
}

export function table(header: readonly Content[], rows: readonly (readonly Content[])[]): Content {
  if (rows.length === 0) return undefined;
  return markup`<div class="scroll"><table>
    <thead><tr>${header.map((cell) => markup`<th>${cell}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody>
  </table></div>`;
}

/** One screen of the reference. It is shown while the address names it or something in it. */
export function page(id: string, title: Content, ...content: readonly Content[]): Html {
  return new Html(`${markup`<section id="${id}"><h1>${title}</h1>${content}</section>`.text}\n`);
}
