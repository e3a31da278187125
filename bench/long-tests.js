// The tests that take too long for `npm test`: long proofs, and sweeps over whole sets.
import { spawnSync } from "node:child_process";

const { status } = spawnSync('npm test -- -t "\\(long\\)" --testTimeout 600000', {
  env: { ...process.env, MSB0_LONG: "1" },
  shell: true,
  stdio: "inherit",
});
process.exitCode = status ?? 1;
