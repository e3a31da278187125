import { serve } from "../../lsp/server.js";
import { Workspace } from "../../lsp/workspace.js";
import type { CommonOptions } from "../common.js";

/** The process lives on until the editor says `exit` or closes the pipe, and then sets its own status. */
export function lspCommand({ spec = [], bundled, revision }: CommonOptions): number {
  serve(new Workspace(spec, bundled, revision));
  return 0;
}
