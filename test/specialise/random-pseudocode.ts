import { bundledSpec } from "../../src/node/bundled.js";
import { layer } from "../../src/spec/layer.js";

const COMPARISONS = ["=", "!=", "<", ">", "<=", ">=", "<u", ">u"];

/** Mostly well-formed pseudocode, so that runs get past the first line, with a fault now and then. */
function writer(random) {
  const { pick, below } = random;
  const choose = (depth, leaves, branches) => pick(depth > 0 && below(5) ? branches : leaves)();
  const word = (depth) => {
    const [w, n, c] = [word, number, condition].map((make) => () => make(depth - 1));
    if (below(60) === 0) return pick([n, c, () => "SI", () => "(RA)[0:7]"])();
    return choose(
      depth,
      [() => pick(["(RA)", "(RB)", "(RA|0)", "x", "y", "CTR", "EXTS64(SI)", "0x00ff00ff80000001"])],
      [
        () => `(${w()} ${pick(["+", "-", "&", "|", "^"])} ${w()})`,
        () => `(${w()} ${pick(["+", "-", "&", "|"])} ${pick([n, () => "EXTS(SI)", () => "SH"])()})`,
        () => `(${w()} ${pick(["<<", ">>"])} ${small(depth - 1)})`,
        () => `(${w()} ${pick(["/", "%"])} ${w()})`,
        () => `(${w()} * ${w()})[${pick(["0:63", "64:127", "20:83"])}]`,
        () => `${pick(["DIVS", "MODS"])}(${w()}, ${w()})`,
        () => `MULS(${w()}, ${w()})[0:63]`,
        () => `(${pick(["¬", "-"])}${w()})`,
        () => `(${w()} if ${c()} else ${w()})`,
        () => `ROTL(${w()}, ${n()})`,
        () => `MASK(${small(0)}, ${small(0)})`,
        () =>
          `${pick(["EXTS", "EXTZ"])}(${pick([n, c, () => `(${w()})[${below(30)}:${30 + below(34)}]`])()}, 64)`,
        () => `((${w()})[24:63] || (${w()})[8:31])`,
        () => `([${c()}] * 60 || CR{SH[0:2]})`,
        () => `([0] * SH || (${w()})[0:63-SH])`,
        () => `EXTZ(MEM(${pick(["RA", "RB", "(RA) + 3"])}, ${pick([1, 2, 4, 8])}), 64)`,
        () => `GPR[${small(0)}]`,
        () => `EXTZ(GPR[2].s[${small(0)}], 64)`,
        () => `[${w()}, ${w()}, x][${pick(["0", "(RA)[0]", "(RB)[62:63]"])}]`,
        () => `abs(${w()})`,
        () => `terms(${w()} - ${w()})[1]`,
        () => (below(3) ? w() : `undefined(${w()})`),
        () => `helper(${w()}, ${n()})`,
      ],
    );
  };
  const small = (depth) =>
    choose(
      depth,
      [() => String(below(66)), () => pick(["SH", "(RB)[58:63]", "(RA)[60:63]", "63 - SH"])],
      [() => `(${word(depth - 1)})[57:63]`, () => `bit_length(${word(depth - 1)})`],
    );
  const number = (depth) => {
    const [w, n, c] = [word, number, condition].map((make) => () => make(depth - 1));
    return choose(
      depth,
      [() => String(below(9)), () => pick(["n", "SH", "signed(SI)", "(-3)", "4294967296"])],
      [
        () => `${pick(["signed", "unsigned", "bit_length", "abs"])}(${pick([w, n])()})`,
        () => `(${n()} ${pick(["+", "-", "*", "/", "%", "&", "|", "^"])} ${n()})`,
        () => `(${n()} ${pick(["<<", ">>"])} ${small(depth - 1)})`,
        () => `${pick(["min", "max"])}(${n()}, ${n()})`,
        () => `(${n()} if ${c()} else ${n()})`,
        () => `(${pick(["¬", "-"])}${n()})`,
        () => `pow(${pick(["2", "SH"])}, (RB)[61:63])`,
      ],
    );
  };
  const condition = (depth) => {
    const [w, n, c] = [word, number, condition].map((make) => () => make(depth - 1));
    return choose(
      depth,
      [
        () =>
          pick([
            "CA",
            "(RA)[63]",
            "(RB)[0]",
            "(RA = 0)",
            "CR[SH+32]",
            "assigned(RT)",
            "assigned(CA)",
          ]),
      ],
      [
        () => `(${w()} ${pick(COMPARISONS)} ${pick([w, w, n])()})`,
        () => `(${n()} ${pick(COMPARISONS)} ${n()})`,
        () => `(${c()} ${pick(["and", "or", "&", "|", "^"])} ${c()})`,
        () => `(not ${c()})`,
        () => `(${w()})[${small(0)}]`,
      ],
    );
  };
  const indent = (lines) => lines.map((line) => `    ${line}`);
  const block = (depth, jumps) =>
    Array.from({ length: 1 + below(3) }, () => statement(depth, jumps)).flat();
  const statement = (depth, jumps) => {
    const inner = (more = []) => indent(block(depth - 1, [...jumps, ...more]));
    const simple = [
      () => `${pick(["x", "y", "RT", "RT", "CTR", "GPR[SH]", "XER", "CR"])} <- ${word(2)}`,
      () => `${pick(["n", "RT"])} <- ${number(2)}`,
      () => `${pick(["CA", "x[SH]", "RT[5]", "CR[SH+32]", "r.flag"])} <- ${condition(2)}`,
      () =>
        `${pick(["y[8:23]", "MEM(RB, 2)", "MEM((RA) + 4, 2)", "GPR[1].s[SH]"])} <- (${word(2)})[48:63]`,
      () => `MEM(RA, 8) <- ${word(1)}`,
      () => `x, y <- y, ${word(1)}`,
      () => `if ${condition(1)} then ${pick(jumps)}`,
      () =>
        pick(["RT <- r.flag", "flip(y)", "flip(CTR)", "NIA <-iea x", "uint8_t n = x;", "peek()"]),
    ].map((make) => () => [make()]);
    return choose(depth, simple, [
      ...simple,
      () => [`if ${condition(2)} then`, ...inner()],
      () => [`if ${condition(1)} then`, ...inner(), "else", ...inner()],
      () => [
        `do n = ${below(2)} to ${pick(["2", "(RB)[62:63]"])}`,
        ...inner(["leave", "continue"]),
      ],
      () => [`for n in range(${pick(["2", "(RA)[62:63]"])})`, ...inner(["leave"])],
      () => [
        `k${depth} <- (RA)[61:63]`,
        `while k${depth} != 0`,
        `    k${depth} <- k${depth} >> 1`,
        ...inner(),
      ],
      () => [
        "switch ((RB)[62:63])",
        "    case (0):",
        ...indent(inner()),
        "    default:",
        ...indent(inner()),
      ],
    ]);
  };
  return () => [
    "x <- (RA)",
    "y <- (RB)",
    "n <- 1",
    ...block(2, ["stop", 'trap("odd")']),
    ...block(1, ["stop"]),
    "LR <- x ^ y",
    "TAR <- n",
  ];
}

/** A spec with an instruction `random` whose body is made up. */
export const randomSpec = (random) => specWithBody(writer(random)());

export function specWithBody(lines) {
  const text = `
format: 1
functions:
  helper(v, int k): |
    if k < 0 then return ¬v
    if v[63] then CA <- 0b1
    if k = 3 then stop
    return v + 1
  flip(v): v[0:3] <- ¬v[0:3]
  peek(): |
    if CA then TAR <- TAR + CTR
    else CTR <- CTR - 1
instructions:
  random:
    syntax: random RT,RA,RB,SH,SI
    effects: [CR0]
    results: [RT]
    pseudocode: |
${lines.map((line) => `      ${line}`).join("\n")}
`;
  const { spec, messages } = layer(bundledSpec(), [{ name: "random.yaml", text }]);
  if (messages.length > 0) throw new Error(messages[0].message + text);
  return { spec, instruction: spec.instructions.get("random"), text: lines.join("\n") };
}
