import type { Segment } from "../spec/layout.js";
import { formatRange } from "../spec/pieces.js";
import { markup, type Html } from "./html.js";

/** Boxes side by side, each as wide as its bits where there is room. */
export function diagram(segments: readonly Segment[]): Html {
  const boxes = segments.map((segment) => {
    const { first, last, label } = segment;
    const kind = label === "/" ? "ignored" : /^\d/.test(label) ? "fixed" : "field";
    return markup`<div class="${kind}" style="flex-grow:${last - first + 1}">
      <small>${formatRange(segment)}</small> <span>${label}</span>
    </div>`;
  });
  return markup`<div class="scroll"><div class="bits">${boxes}</div></div>`;
}

/** A segment in running text. */
export function chip(segment: Segment): Html {
  return markup`<span class="chip"><small>${formatRange(segment)}</small> ${segment.label}</span> `;
}

/** The low `width` bits of a pattern, with a dot for each that is free. */
export function bitPattern(mask: bigint | number, match: bigint | number, width: number): string {
  return Array.from({ length: width }, (_, bit) => {
    const shift = BigInt(width - 1 - bit);
    return (BigInt(mask) >> shift) & 1n ? String((BigInt(match) >> shift) & 1n) : "·";
  }).join("");
}
