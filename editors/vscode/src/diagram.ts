import * as path from "node:path";
import * as vscode from "vscode";
import type { Box, FromWebview, ToWebview } from "./drawing";
import { type DiagramParams, diagramRequest } from "./protocol";
import { Refresher } from "./refresher";
import { reveal } from "./reveal";
import { isServed, type Server } from "./server";

/** The entity-relationship diagram, in a webview that follows edits. */
export class DiagramPanel {
  private readonly refresher: Refresher;
  private readonly assets: vscode.Uri;
  private panel: vscode.WebviewPanel | undefined;
  private params: DiagramParams = {};
  private mermaid = "";
  /** Whether the page has loaded, and listens. */
  private ready = false;
  /** Where the cursor was when the user asked for the diagram, until the page has been told. */
  private start: { cursor?: vscode.Location } | undefined;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.assets = vscode.Uri.joinPath(context.extensionUri, "dist");
    this.refresher = new Refresher(server, 500, () => this.update());
    context.subscriptions.push(this.refresher, { dispose: () => void this.panel?.dispose() });
  }

  async show(scope: "file" | "workspace"): Promise<void> {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((e) => e && isServed(e.document));
    const document = editor?.document;
    if (scope === "file" && !document) {
      void vscode.window.showInformationMessage("Open a Go file to see the diagram of its models.");
      return;
    }
    this.params = { scope, textDocument: document && { uri: document.uri.toString() } };
    this.start = scope === "workspace" && editor ? { cursor: new vscode.Location(editor.document.uri, editor.selection.active) } : {};
    this.panel ??= this.createPanel();
    this.panel.title = scope === "file" && document ? `Diagram of ${path.basename(document.fileName)}` : "Diagram";
    this.panel.reveal(undefined, true);
    await this.refresher.now();
  }

  private createPanel(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "ormls.diagram",
      "Diagram",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [this.assets] },
    );
    this.ready = false;
    panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message));
    panel.onDidChangeViewState(this.refresher.soon);
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.html = this.page(panel.webview);
    return panel;
  }

  private async receive(message: FromWebview): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.ready = true;
        return this.refresher.now();
      case "reveal":
        return reveal(message.place);
      case "copy":
        await vscode.env.clipboard.writeText(this.mermaid);
        vscode.window.setStatusBarMessage("Copied the diagram as Mermaid text", 3000);
    }
  }

  private async update(): Promise<void> {
    if (!this.ready || !this.panel?.visible) {
      return;
    }
    const { webview } = this.panel;
    const { start } = this;
    this.start = undefined;
    const { mermaid, ...drawing } = (await this.server.request(diagramRequest, this.params)) ?? { mermaid: "", boxes: [], lines: [] };
    this.mermaid = mermaid;
    await webview.postMessage({ drawing, start: start && { box: start.cursor && boxAt(drawing.boxes, start.cursor) } } satisfies ToWebview);
  }

  private page(webview: vscode.Webview): string {
    const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(this.assets, name)).toString();
    const policy = `default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource}`;
    return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" href="${asset("diagram.css")}">
  <title>Diagram</title>
</head>
<body>
  <nav>
    <input id="search" type="search" placeholder="Find a table or a column" aria-label="Find a table or a column">
    <button id="all" hidden></button>
    <label><input id="keys-only" type="checkbox">Keys only</label>
    <button id="zoom-out" aria-label="Zoom out">&minus;</button>
    <button id="zoom-in" aria-label="Zoom in">+</button>
    <button id="fit">Fit</button>
    <button id="copy">Copy as Mermaid</button>
  </nav>
  <div id="status" role="status"></div>
  <main id="canvas"><div id="sheet"><svg id="lines"></svg><div id="boxes"></div></div></main>
  <script src="${asset("diagram.js")}"></script>
</body>
</html>`;
  }
}

/** Returns the name of the file's last model that starts at or above the cursor, or else of its first. */
function boxAt(boxes: Box[], cursor: vscode.Location): string | undefined {
  const inFile = boxes
    .flatMap(({ name, model, location }) =>
      model && location && vscode.Uri.parse(location.uri).fsPath === cursor.uri.fsPath ? [{ name, line: location.range.start.line }] : [],
    )
    .sort((a, b) => a.line - b.line);
  return (inFile.filter(({ line }) => line <= cursor.range.start.line).at(-1) ?? inFile[0])?.name;
}
