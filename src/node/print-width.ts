import { resolveConfig } from "prettier";
import { fail } from "../text/diagnostic.js";

const PRETTIER_DEFAULT = 80;

/** The width that Prettier's own settings give a file, so that `fmt` and the plugin agree. */
export async function printWidthFor(path: string): Promise<number> {
  const options = await resolveConfig(path, { editorconfig: true, useCache: false }).catch(
    (thrown: unknown) => {
      const [reason] = (thrown instanceof Error ? thrown.message : "").split("\n");
      return fail("unreadable-file", `cannot read Prettier's settings for ${path}: ${reason}`);
    },
  );
  const width = options?.printWidth ?? PRETTIER_DEFAULT;
  return width > 0 ? width : fail("usage", `Prettier's printWidth for ${path} is not a width`);
}
