const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const settings = workspace.getConfiguration("msb0");
  const args = ["lsp", ...settings.get("specs").flatMap((path) => ["--spec", path])];
  client = new LanguageClient(
    "msb0",
    { command: settings.get("command"), args },
    {
      documentSelector: ["markdown", "yaml", "pseudocode"],
      synchronize: {
        fileEvents: workspace.createFileSystemWatcher("**/*.{md,mdwn,yaml,yml,csv,text}"),
      },
    },
  );
  return client.start();
};

exports.deactivate = () => client?.stop();
