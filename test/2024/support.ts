import { loadIsa } from "../../src/index.js";

export const isa = await loadIsa({ revision: 2024 });

/** Registers side by side, as a state has them. */
export const vector = (file, first, values) =>
  Object.fromEntries(values.map((value, at) => [`${file}${first + at}`, value]));

export const registers = (state, file, first, count) =>
  Array.from({ length: count }, (_, at) => BigInt(state[`${file}${first + at}`] ?? 0));

export const range = (count) => Array.from({ length: count }, (_, at) => at);

export const bitsOf = (number) => new BigUint64Array(Float64Array.of(number).buffer)[0];
export const numberOf = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
