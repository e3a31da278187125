import { expect, test } from "vitest";
import { msb0 } from "../support.js";

test.each([
  [["run"], "run needs a file or -e"],
  [["run", "a.s", "-e", "nop"], "run takes a file or -e, and not both"],
])("%j is a misuse", async (argv, message) => {
  const { status, err } = await msb0(...argv);
  expect([status, err]).toEqual([2, expect.stringContaining(message)]);
});
