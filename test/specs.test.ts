import { expect, test } from "vitest";
import { json } from "./support.js";

test("every example in the bundled specs holds", async () => {
  const { total, passed } = await json("verify");
  expect(total).toBeGreaterThan(20);
  expect(passed).toBe(total);
});
