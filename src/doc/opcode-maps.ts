import { encodedIn, type Encoded } from "../spec/codec.js";
import { LONGEST, MAX_WORD, type Encoding, type Prefix, type Spec } from "../spec/model.js";
import { groupBy } from "../text/group-by.js";
import { bitPattern } from "./diagram.js";
import {
  code,
  heading,
  idOf,
  instructionLinks,
  link,
  markup,
  page,
  prose,
  table,
  type Content,
} from "./html.js";
import { takesPrefix } from "./prefix-page.js";

/** More instructions than this under one primary opcode get a table of their own. */
const MOST_IN_CELL = 2;
/** Bits that pick a cell, at most. */
const WIDEST_MAP = 8;

/** The map of plain words, and one for the words after each prefix. */
export function opcodeMaps(spec: Spec): Content {
  const encoded = encodedIn(spec);
  // The primary opcode is the run of leading bits that every instruction fixes.
  const common = encoded.reduce((mask, { encoding }) => mask & encoding.mask, -1n);
  const width = Math.min(Math.clz32(~Number(common >> BigInt(LONGEST - MAX_WORD))), WIDEST_MAP);
  const prefixes = [...spec.prefixes.values()];
  const maps = [
    {
      id: "opcodes",
      title: "Without a prefix",
      instructions: encoded.filter(({ onlyUnder }) => onlyUnder === undefined),
      prefixes,
    },
    ...prefixes.map((prefix) => ({
      id: `opcodes-${idOf("prefix", prefix.name)}`,
      title: `With ${prefix.title}`,
      instructions: encoded.filter((instruction) => takesPrefix(spec, prefix, instruction)),
      prefixes: [],
    })),
  ];
  return maps.map((map) =>
    page(
      map.id,
      "Opcode map",
      markup`<p class="tabs">${maps.map(({ id, title }) =>
        id === map.id ? markup`<strong>${title}</strong>` : markup`<a href="#${id}">${title}</a>`,
      )}</p>`,
      encoded.length > 0
        ? opcodeMap(map.id, width, map.instructions, map.prefixes)
        : prose("No instruction has an encoding yet."),
    ),
  );
}

function opcodeMap(
  id: string,
  width: number,
  instructions: readonly Encoded[],
  prefixes: readonly Prefix[],
): Content {
  const primary = ({ match }: Encoding): number => Number(match >> BigInt(LONGEST - width));
  const groups = new Map(
    groupBy(
      instructions.toSorted((one, other) => Number(one.encoding.match - other.encoding.match)),
      ({ encoding }) => String(primary(encoding)),
    ),
  );
  const cell = (opcode: number): Content => {
    const group = groups.get(String(opcode)) ?? [];
    const own = prefixes.filter(({ encoding }) => primary(encoding) === opcode);
    const names =
      group.length > MOST_IN_CELL
        ? markup`<a href="#${id}-${opcode}">${group.length} instructions</a>`
        : instructionLinks(group);
    const kind = group.length > MOST_IN_CELL ? "many" : group.length + own.length > 0 ? "used" : "";
    return markup`<td class="${kind}"><small>${opcode}</small>${names}
      ${own.map(({ name, title }) => link("prefix", name, title))}</td>`;
  };
  const low = width >> 1;
  const labels = (bits: number): string[] =>
    Array.from({ length: 2 ** bits }, (_, value) => bitPattern(-1, value, bits));
  const columns = labels(low);
  return [
    width > 0 && [
      heading(`Primary opcode, bits 0:${width - 1}`),
      markup`<div class="scroll"><table class="map">
        <tr><th></th>${columns.map((label) => markup`<th>${label}</th>`)}</tr>
        ${labels(width - low).map(
          (label, row) =>
            markup`<tr><th>${label}</th>${columns.map((_, column) => cell((row << low) + column))}</tr>`,
        )}
      </table></div>`,
    ],
    [...groups]
      .filter(([, group]) => group.length > MOST_IN_CELL || width === 0)
      .map(([opcode, group]) => [
        markup`<h2 id="${id}-${opcode}">${width > 0 && `Primary opcode ${opcode}`}</h2>`,
        table(
          [
            `Bits ${width}:${(group.some(({ encoding }) => encoding.isLong) ? LONGEST : MAX_WORD) - 1}`,
            "Instruction",
            "Title",
          ],
          group.map(({ name, title, encoding: { mask, match, isLong } }) => [
            markup`<code class="pattern">${bitPattern(mask, match, LONGEST).slice(width, isLong ? LONGEST : MAX_WORD)}</code>`,
            code(link("instruction", name)),
            title,
          ]),
        ),
      ]),
  ];
}
