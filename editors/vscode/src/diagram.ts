import * as path from "node:path";
import * as vscode from "vscode";
import { type DiagramParams, diagramRequest } from "./protocol";
import { Refresher } from "./refresher";
import { isServed, type Server } from "./server";

/** The entity-relationship diagram, in a webview that follows edits. */
export class DiagramPanel {
  private readonly refresher: Refresher;
  private readonly assets: vscode.Uri;
  private panel: vscode.WebviewPanel | undefined;
  private params: DiagramParams = {};
  private mermaid = "";

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.assets = vscode.Uri.joinPath(context.extensionUri, "dist");
    this.refresher = new Refresher(server, 500, () => this.update());
    context.subscriptions.push(this.refresher, { dispose: () => void this.panel?.dispose() });
  }

  async show(scope: "file" | "workspace"): Promise<void> {
    const active = vscode.window.activeTextEditor?.document;
    const document = active && isServed(active) ? active : undefined;
    if (scope === "file" && !document) {
      void vscode.window.showInformationMessage("Open a Go file to see the diagram of its models.");
      return;
    }
    this.params = { scope, textDocument: document && { uri: document.uri.toString() } };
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
      { enableScripts: true, localResourceRoots: [this.assets] },
    );
    panel.webview.onDidReceiveMessage(async (message: unknown) => {
      // A webview that was hidden loads afresh, and says "ready" again.
      if (message === "ready") {
        await this.refresher.now();
      } else if (message === "copy") {
        await vscode.env.clipboard.writeText(this.mermaid);
        vscode.window.setStatusBarMessage("Copied the diagram as Mermaid text", 3000);
      }
    });
    panel.onDidDispose(() => (this.panel = undefined));
    panel.webview.html = this.page(panel.webview);
    return panel;
  }

  private async update(): Promise<void> {
    if (this.panel?.visible) {
      const { webview } = this.panel;
      this.mermaid = (await this.server.request(diagramRequest, this.params))?.mermaid ?? "";
      await webview.postMessage(this.mermaid);
    }
  }

  private page(webview: vscode.Webview): string {
    const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(this.assets, name)).toString();
    // Mermaid styles its SVG inline. Scripts come from the extension alone, and nothing is fetched.
    const policy = `default-src 'none'; script-src ${webview.cspSource}; style-src ${webview.cspSource} 'unsafe-inline'`;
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
    <button id="zoom-out" aria-label="Zoom out">&minus;</button>
    <button id="zoom-in" aria-label="Zoom in">+</button>
    <button id="fit">Fit</button>
    <button id="copy">Copy as Mermaid</button>
    <span id="status" role="status"></span>
  </nav>
  <main id="canvas"></main>
  <script src="${asset("mermaid.js")}"></script>
  <script src="${asset("diagram.js")}"></script>
</body>
</html>`;
  }
}
