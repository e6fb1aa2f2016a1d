import * as vscode from "vscode";
import { DiagramPanel } from "./diagram";
import { DialectStatus, selectDialect } from "./dialect";
import { ModelTree } from "./models";
import { PreviewDocument } from "./preview";
import type { Member, Model, PreviewParams } from "./protocol";
import { Server } from "./server";
import { suggestInStrings } from "./suggest";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server());
  const preview = new PreviewDocument(context, server);
  const diagram = new DiagramPanel(context, server);
  const tree = new ModelTree(context, server);
  new DialectStatus(context, server);

  const commands = {
    // A code lens passes the parameters; the button of an editor's title passes that editor's URI.
    showPreview: (params?: PreviewParams | vscode.Uri) => preview.show(params instanceof vscode.Uri ? {} : (params ?? {})),
    showFilePreview: () => preview.show({ scope: "file" }),
    showWorkspacePreview: () => preview.show({ scope: "workspace" }),
    toggleQueries: () => preview.toggleQueries(),
    showDiagram: () => diagram.show("workspace"),
    showFileDiagram: () => diagram.show("file"),
    revealModel: (entry: Model | Member) => tree.reveal(entry),
    previewModel: (model: Model) => tree.reveal(model).then(() => preview.show({})),
    selectDialect: () => selectDialect(server),
    restart: () => server.restart(),
    showOutput: () => {
      server.output.show();
    },
  };
  context.subscriptions.push(
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`ormls.${name}`, run)),
    suggestInStrings(server),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("ormls.path")) {
        await server.restart();
      } else if (event.affectsConfiguration("ormls")) {
        await server.sendSettings();
      }
    }),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
