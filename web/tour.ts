import type { Example } from "../src/play/work.js";

/** What the playground opens on when no page is named. It uses examples/draft.md. */
export const TOUR: Example = {
  title: "Average and brighten pixels",
  program: `# avgu is defined above. Try removing its "+ 1".
avgu    r3, r4, r5

# Average two rows of pixels, then brighten some.
sv.avgu/ew=8/sw=8 r16.v, r8.v, r9.v
sv.add/satu/m=r10/ew=8/sw=8 r20.v, r16.v, r12.v
`,
  state: `r4 = 200
r5 = 101

VL = 8
r8 = 0x10f0c08040ff0002
r9 = 0x20ffd08141ff0105
r12 = 0x4040404040404040
r10 = 0b10111011  # the mask
`,
};
