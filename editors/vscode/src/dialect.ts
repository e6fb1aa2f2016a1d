import * as vscode from "vscode";
import { previewRequest } from "./protocol";
import { Refresher } from "./refresher";
import { isServed, type Server, settings } from "./server";

const dialects = [
  { name: "", label: "Automatic", detail: "From the registry, .ormls.yaml or the driver in go.mod" },
  { name: "postgresql", label: "PostgreSQL" },
  { name: "mysql", label: "MySQL", detail: "Also MariaDB" },
  { name: "sqlite", label: "SQLite" },
  { name: "mssql", label: "SQL Server" },
  { name: "generic", label: "Generic SQL", detail: "For orm models; no findings that depend on a database" },
];

/** Asks for a dialect, and stores it in the workspace's settings. */
export async function selectDialect(): Promise<void> {
  const current = settings().get("dialect", "");
  const items = dialects.map((dialect) => ({ ...dialect, description: dialect.name === current ? "current" : undefined }));
  const choice = await vscode.window.showQuickPick(items, { placeHolder: "The database that previews and findings are for" });
  if (!choice) {
    return;
  }
  const global = vscode.workspace.workspaceFolders === undefined;
  const inherited = global ? "" : (settings().inspect<string>("dialect")?.globalValue ?? "");
  await settings().update("dialect", choice.name === inherited ? undefined : choice.name, global);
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
