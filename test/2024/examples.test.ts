import { createCipheriv } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, long } from "../support.js";
import { isa, numberOf, range, registers } from "./support.js";

const textOf = (name) => readFileSync(join(ROOT, "examples", "2024", name), "utf8");
const sum = (items) => items.reduce((total, item) => total + item);
const near = (numbers) => numbers.map((number) => expect.closeTo(number, 4));

/** A program's final state, and the rows of numbers in its data. */
function run(name, parse) {
  const { final, trap, ignore } = isa.run(textOf(name));
  expect({ trap, ignore }).toEqual({});
  const rows = [...textOf(name).matchAll(/\.(?:quad|float) +(.*)/g)];
  return { final, rows: rows.map(([, row]) => row.split(", ").map(parse)) };
}

long("the ChaCha20 block is OpenSSL's", () => {
  const counterAndNonce = Buffer.from("01000000" + "000000090000004a00000000", "hex");
  const cipher = createCipheriv("chacha20", Buffer.from(range(32)), counterAndNonce);
  const block = cipher.update(Buffer.alloc(64)).toString("hex");
  expect(run("chacha20.s").final.mem).toEqual({ "0x2000": block });
});

test("the matrix product is that of three loops", () => {
  const { final, rows } = run("matrix.s", BigInt);
  const [left, right] = [rows.slice(0, 2), rows.slice(2)];
  const product = left.flatMap((row) =>
    range(4).map((x) => BigInt.asUintN(64, sum(row.map((item, z) => item * right[z][x])))),
  );
  expect(registers(final, "r", 64, 8)).toEqual(product);
});

test("the FFT is the discrete Fourier transform", () => {
  const { final, rows } = run("fft.s", Number);
  const part = (turn) =>
    range(8).map((k) =>
      sum(
        range(8).map((n) => {
          const angle = (-2 * Math.PI * k * n) / 8 - turn;
          return rows[0][n] * Math.cos(angle) - rows[1][n] * Math.sin(angle);
        }),
      ),
    );
  expect(registers(final, "f", 0, 16).map(numberOf)).toEqual(
    near([...part(0), ...part(Math.PI / 2)]),
  );
});

test("the DCT is the sum of cosines", () => {
  const { final, rows } = run("dct.s", Number);
  const transform = range(8).map((k) =>
    sum(rows[0].map((x, n) => x * Math.cos((Math.PI * (n + 0.5) * k) / 8))),
  );
  expect(registers(final, "f", 0, 8).map(numberOf)).toEqual(near(transform));
});

test("the long multiplication is BigInt's", () => {
  const { final, rows } = run("multiply.s", BigInt);
  const whole = (limbs) => limbs.reduceRight((high, low) => (high << 64n) | low);
  expect(whole(registers(final, "r", 48, 8))).toBe(whole(rows[0]) * whole(rows[1]));
});
