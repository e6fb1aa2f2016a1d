import * as vscode from "vscode";
import { previewRequest, saveDialectRequest } from "./protocol";
import { Refresher } from "./refresher";
import { isServed, messageOf, type Server, settings } from "./server";

const dialects = [
  { name: "", label: "Automatic", detail: "From the registry, .ormls.yaml or the driver in go.mod" },
  { name: "postgresql", label: "PostgreSQL" },
  { name: "mysql", label: "MySQL", detail: "Also MariaDB" },
  { name: "sqlite", label: "SQLite" },
  { name: "mssql", label: "SQL Server" },
  { name: "generic", label: "Generic SQL", detail: "For orm models; no findings that depend on a database" },
];

const places = [
  { label: "Save in .ormls.yaml", detail: "For the whole team, the command line and CI", shared: true },
  { label: "Only in VS Code", detail: "As the setting ormls.dialect; ormls check does not see it", shared: false },
];

/** Asks for a dialect, and for where to store it. */
export async function selectDialect(server: Server): Promise<void> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const file = editors.find((editor) => editor && isServed(editor.document) && !editor.document.isUntitled)?.document;
  const current = settings().get("dialect", "");
  const items = dialects.map((dialect) => ({ ...dialect, description: dialect.name === current ? "current" : undefined }));
  const choice = await vscode.window.showQuickPick(items, { placeHolder: "The database that previews and findings are for" });
  if (!choice) {
    return;
  } else if (!file || choice.name === "") {
    return storeSetting(choice.name);
  }
  const place = await vscode.window.showQuickPick(places, { placeHolder: `Where to store ${choice.label}` });
  if (place?.shared) {
    try {
      if (await server.request(saveDialectRequest, { textDocument: { uri: file.uri.toString() }, dialect: choice.name })) {
        await storeSetting(""); // it would win over the file
      }
    } catch (error) {
      void vscode.window.showErrorMessage(`The dialect was not saved: ${messageOf(error)}`);
    }
  } else if (place) {
    await storeSetting(choice.name);
  }
}

async function storeSetting(name: string): Promise<void> {
  if (name !== settings().get("dialect", "")) {
    const global = vscode.workspace.workspaceFolders === undefined;
    const inherited = global ? "" : (settings().inspect<string>("dialect")?.globalValue ?? "");
    await settings().update("dialect", name === inherited ? undefined : name, global);
  }
}

/** Shows in the status bar the dialect of the active file's models, or that the server is down. */
export class DialectStatus {
  private readonly item = vscode.window.createStatusBarItem("ormls.dialect", vscode.StatusBarAlignment.Right, 100);
  private document: vscode.TextDocument | undefined;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.item.name = "ormls SQL Dialect";
    const refresher = new Refresher(server, 100, () => this.update());
    context.subscriptions.push(this.item, refresher, vscode.window.onDidChangeActiveTextEditor(refresher.soon));
  }

  private async update(): Promise<void> {
    const active = vscode.window.activeTextEditor?.document;
    // In the preview, the dialect is that of the file which it follows.
    if (active?.uri.scheme !== "ormls") {
      this.document = active && isServed(active) ? active : undefined;
    }
    const preview = this.document && (await this.server.request(previewRequest, { textDocument: { uri: this.document.uri.toString() } }));
    await vscode.commands.executeCommand("setContext", "ormls.fileHasModels", Boolean(preview));
    if (preview) {
      const label = dialects.find(({ name }) => name === preview.dialect)?.label ?? preview.dialect;
      const tooltip = preview.assumed ? `No dialect is configured, so ormls assumes ${label}. Click to select one.` : "Select SQL Dialect";
      this.show(`$(database) ${label}${preview.assumed ? " (assumed)" : ""}`, tooltip, "ormls.selectDialect");
    } else if (this.document && this.server.failed) {
      this.show("$(error) ormls", "ormls is not running. Click to start it.", "ormls.restart");
    } else {
      this.item.hide();
    }
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}
