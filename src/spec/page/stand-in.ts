import { positionOf, snippetOf, type Snippet, type Span } from "../../text/source.js";

/** One line of code that stands for what a page says in other words. Messages and traces place it on that line. */
export function codeStandingFor(span: Span, text: string): Snippet {
  const margin = "\n".repeat(positionOf(span).line - 1);
  const source = { name: span.source.name, text: margin + text };
  return snippetOf(source, [{ text, start: margin.length }]);
}
