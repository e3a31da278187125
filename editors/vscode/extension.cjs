const events = require("node:events");
const spawn = require("cross-spawn");
const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("msb0");
  const args = ["lsp", ...settings.get("specs").flatMap((path) => ["--spec", path])];
  // On Windows npm installs msb0.cmd, which needs a shell, and so needs its arguments escaped.
  const startServer = async () => {
    const cwd = workspace.workspaceFolders?.find(({ uri }) => uri.scheme === "file")?.uri.fsPath;
    const server = spawn(settings.get("command"), args, { cwd });
    // There a missing program is reported only after the shell has started.
    server.on("error", ({ message }) => client.error(message));
    await events.once(server, "spawn");
    return server;
  };
  client = new LanguageClient("msb0", startServer, {
    documentSelector: ["markdown", "yaml", "pseudocode"],
    synchronize: {
      fileEvents: workspace.createFileSystemWatcher("**/*.{md,mdwn,yaml,yml,csv,text}"),
    },
  });
  return client.start();
};

exports.deactivate = () => client?.stop();
