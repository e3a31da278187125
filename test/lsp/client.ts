import { spawn } from "node:child_process";
import { once } from "node:events";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createProtocolConnection } from "vscode-languageserver/node";
import { BIN } from "../support.js";

/** Starts `msb0 lsp` as an editor does, and talks to it over its pipes. */
export async function startServer(...argv) {
  const child = spawn(process.execPath, [BIN, "lsp", "--stdio", ...argv]);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const waiting = new Map();
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });

  async function open(uri, text, languageId = "markdown") {
    const document = TextDocument.create(uri, languageId, 1, text);
    const textDocument = { uri };
    const published = () => new Promise((resolve) => waiting.set(uri, resolve));
    const notify = async (method, parameters) => {
      const diagnostics = published();
      await connection.sendNotification(`textDocument/${method}`, { textDocument, ...parameters });
      return diagnostics;
    };
    const request = (method, parameters) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument, ...parameters });
    /** `‸` marks the cursor in some text that the document holds. */
    const at = (marked) => {
      const start = document.getText().indexOf(marked.replace("‸", ""));
      if (start < 0) throw new Error(`the document does not hold ${marked}`);
      return document.positionAt(start + marked.indexOf("‸"));
    };
    return {
      document,
      diagnostics: await notify("didOpen", { textDocument: { uri, languageId, version: 1, text } }),
      at,
      published,
      notify,
      request,
      ask: (method, marked) => request(method, { position: at(marked) }),
      apply(edits) {
        const contentChanges = edits
          .toReversed()
          .map(({ range, newText }) => ({ range, text: newText }));
        const version = document.version + 1;
        TextDocument.update(document, contentChanges, version);
        return notify("didChange", { textDocument: { uri, version }, contentChanges });
      },
    };
  }

  /** Gives the exit status. */
  async function stop() {
    const exited = once(child, "exit");
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    return (await exited)[0];
  }

  return { open, stop };
}
