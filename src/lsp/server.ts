import { TextDocument } from "vscode-languageserver-textdocument";
import {
  createConnection,
  TextDocuments,
  TextDocumentSyncKind,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  type TextEdit,
} from "vscode-languageserver/node";
import { formatSource } from "../fmt/format-source.js";
import { printWidthFor } from "../node/print-width.js";
import { diagnosticsOf, fixesIn } from "./diagnostics.js";
import { rangeOf } from "./places.js";
import { completionsAt, definitionAt, hoverAt } from "./queries.js";
import type { Analysis, Workspace } from "./workspace.js";

/** Milliseconds without a keystroke before a document is checked. */
const PAUSE = 150;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  completionProvider: { triggerCharacters: ["."] },
  codeActionProvider: { codeActionKinds: ["quickfix"] },
  documentFormattingProvider: true,
};

/** Speaks the Language Server Protocol on standard input and output. */
export function serve(workspace: Workspace): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const waiting = new Map<string, NodeJS.Timeout>();

  function analysisOf(uri: string): Analysis | undefined {
    const document = documents.get(uri);
    return document && workspace.analyse(document);
  }

  function publish(uri: string): void {
    waiting.delete(uri);
    const version = documents.get(uri)?.version;
    try {
      const analysis = analysisOf(uri);
      const diagnostics = analysis ? diagnosticsOf(analysis) : [];
      void connection.sendDiagnostics({ uri, version, diagnostics });
    } catch (thrown) {
      // The server must outlive it, and the document must not look as if it had passed.
      const message = `msb0 could not check this: ${thrown instanceof Error ? thrown.message : ""}`;
      const top = { line: 0, character: 0 };
      const diagnostics = [{ range: { start: top, end: top }, code: "internal", message }];
      void connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }

  function publishSoon({ uri }: TextDocument): void {
    clearTimeout(waiting.get(uri));
    waiting.set(uri, setTimeout(publish, PAUSE, uri));
  }

  function reload(files: readonly { readonly uri: string }[]): void {
    for (const { uri } of files) workspace.fileChanged(uri);
    documents.all().forEach(publishSoon);
  }

  const atCursor =
    <Answer>(query: (analysis: Analysis, offset: number) => Answer) =>
    ({ textDocument, position }: TextDocumentPositionParams): Answer | null => {
      const analysis = analysisOf(textDocument.uri);
      return analysis ? query(analysis, analysis.document.offsetAt(position)) : null;
    };

  connection.onInitialize(() => ({ capabilities: CAPABILITIES, serverInfo: { name: "msb0" } }));
  connection.onHover(atCursor(hoverAt));
  connection.onDefinition(atCursor(definitionAt));
  connection.onCompletion(atCursor(completionsAt));
  connection.onCodeAction(({ textDocument, range }) => {
    const analysis = analysisOf(textDocument.uri);
    return analysis ? fixesIn(analysis, range) : [];
  });
  connection.onDocumentFormatting(async ({ textDocument: { uri } }): Promise<TextEdit[]> => {
    const name = analysisOf(uri)?.source.name;
    const width = name === undefined ? 0 : await printWidthFor(name);
    // The document may have changed in the meantime.
    const analysis = analysisOf(uri);
    if (!analysis) return [];
    const { replacements } = formatSource(analysis.source, analysis.beneath, width);
    return replacements.map(({ span, text }) => ({
      range: rangeOf(analysis, span),
      newText: text,
    }));
  });
  connection.onDidChangeWatchedFiles(({ changes }) => reload(changes));
  documents.onDidChangeContent(({ document }) => publishSoon(document));
  documents.onDidSave(({ document }) => reload([document]));
  documents.onDidClose(({ document }) => {
    workspace.close(document);
    publishSoon(document);
  });
  documents.listen(connection);
  connection.listen();
}
