import type { Spec } from "../spec/model.js";
import { link, markup, type Content, type Html } from "./html.js";

export const KEYWORDS: ReadonlySet<string> = new Set(
  `if then else elif for do while in to downto by switch case default def function return leave
   break continue stop exit pass not and or typedef union int bool If Then Else For Do While`.split(
    /\s+/,
  ),
);

export const TOKEN =
  /(?<comment>(?:#|<!--|(?<=^\s*|[;{}]\s*)\/\/).*)|(?<text>'[^'\n]*'|"[^"\n]*")|(?<number>\d\w*)|(?<word>[A-Za-z_]\w*)|(?<arrow>(?:<-|←)(?:iea\b)?)|[^]/gm;

/** Coloured pseudocode, in which the spec's functions and state are links. `own` names hide them. */
export function highlight(spec: Spec, text: string, own: Iterable<string> = []): Html {
  const hidden = new Set(own);
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: token, index, groups = {} }): Content => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    if (kind !== "word") return kind ? markup`<span class="${kind}">${token}</span>` : token;
    const isCalled = text[index + token.length] === "(";
    const isMember = text[index - 1] === "." && text[index - 2] !== ".";
    if (KEYWORDS.has(token) && !isMember) return markup`<b>${token}</b>`;
    if (spec.functions.has(token) && (isCalled || (!isMember && token === token.toUpperCase())))
      return link("function", token);
    const isState = spec.registers.has(token) || spec.views.has(token);
    return isState && !isMember && !hidden.has(token) ? link("state", token) : token;
  });
  return markup`<code>${tokens}</code>`;
}

export function codeBlock(spec: Spec, text: string, own?: Iterable<string>): Html {
  return markup`<pre>${highlight(spec, text, own)}</pre>`;
}
