import * as vscode from "vscode";
import { type Preview, type PreviewParams, previewRequest, type Scope } from "./protocol";
import { Refresher } from "./refresher";
import { isServed, type Server, settings } from "./server";

const scheme = "ormls";

/** The folder selects a language of its own, which wraps long lines and which database extensions leave alone. */
function uriOf(title: string): vscode.Uri {
  return vscode.Uri.from({ scheme, path: `/ormls-preview/${title.replace(/\.go$/, "")}.sql` });
}

/** A read-only SQL document beside the editor, which follows the cursor and unsaved edits. */
export class PreviewDocument implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  private readonly refresher: Refresher;
  private text = "";
  private scope: Scope = "model";
  private cursor: PreviewParams = {};
  /** The last place that had a preview. It stays while the cursor is outside every model. */
  private shown: PreviewParams | undefined;
  private opening = false;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    this.refresher = new Refresher(server, 30, () => this.update());
    context.subscriptions.push(
      this.refresher,
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.window.onDidChangeActiveTextEditor(this.follow),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        this.follow(textEditor);
      }),
      vscode.window.onDidChangeVisibleTextEditors(this.refresher.soon),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("ormls")) {
          this.refresher.soon();
        }
      }),
    );
    this.follow(vscode.window.activeTextEditor);
  }

  provideTextDocumentContent(): string {
    return this.text;
  }

  /** Opens the preview on what params name, or else on the cursor. */
  async show(params: PreviewParams): Promise<void> {
    if (params.textDocument) {
      this.cursor = { textDocument: params.textDocument, position: params.position };
    } else {
      this.follow(vscode.window.activeTextEditor);
    }
    this.scope = params.scope ?? "model";
    this.shown = undefined;
    this.opening = true;
    await this.refresher.now();
    this.opening = false;
  }

  async toggleQueries(): Promise<void> {
    const inWorkspace = settings().inspect("preview.queries")?.workspaceValue !== undefined;
    await settings().update("preview.queries", !settings().get("preview.queries"), !inWorkspace);
  }

  private readonly follow = (editor: vscode.TextEditor | undefined): void => {
    if (editor && isServed(editor.document)) {
      const { line, character } = editor.selection.active;
      this.cursor = { textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
      if (this.scope !== "workspace") {
        this.refresher.soon();
      }
    }
  };

  private async update(): Promise<void> {
    if (!this.opening && !visibleEditor()) {
      return;
    }
    const absent = this.server.failed ? 'ormls is not running. Run "ormls: Restart Server".' : "No models here.";
    const preview = await this.fetch();
    const text = preview?.sql ?? `-- ${absent}\n`;
    const uri = uriOf(preview?.title ?? "preview");
    const showing = visibleEditor()?.document.uri.path === uri.path;
    if (text !== this.text || !showing) {
      this.text = text;
      this.changed.fire(uri);
    }
    if (!showing) {
      await this.open(uri);
    }
  }

  /** A tab is named after its URI, so a new title takes a new tab in place of the old. */
  private async open(uri: vscode.Uri): Promise<void> {
    const document = await vscode.workspace.openTextDocument(uri);
    const viewColumn = visibleEditor()?.viewColumn;
    if (viewColumn === undefined && !this.opening) {
      return; // the user has closed it meanwhile
    }
    await vscode.window.showTextDocument(document, { viewColumn: viewColumn ?? vscode.ViewColumn.Beside, preserveFocus: true, preview: false });
    const { tabGroups } = vscode.window;
    const isOld = ({ input }: vscode.Tab) => input instanceof vscode.TabInputText && input.uri.scheme === scheme && input.uri.path !== uri.path;
    await tabGroups.close(tabGroups.all.flatMap(({ tabs }) => tabs.filter(isOld)), true);
  }

  private async fetch(): Promise<Preview | undefined> {
    const queries = settings().get("preview.queries", false);
    for (const params of this.candidates()) {
      const preview = await this.server.request(previewRequest, { ...params, queries });
      if (preview) {
        this.shown = params;
        return preview;
      }
    }
    return undefined;
  }

  /** What to show, best first. */
  private candidates(): PreviewParams[] {
    const { textDocument } = this.cursor;
    if (this.scope === "workspace" || !textDocument) {
      return [{ textDocument, scope: "workspace" }];
    }
    const file: PreviewParams = { textDocument, scope: "file" };
    const shown = this.shown ? [this.shown] : [];
    if (this.scope === "file") {
      return [file, ...shown];
    }
    return this.shown?.textDocument?.uri === textDocument.uri ? [this.cursor, ...shown, file] : [this.cursor, file, ...shown];
  }
}

function visibleEditor(): vscode.TextEditor | undefined {
  return vscode.window.visibleTextEditors.find((editor) => editor.document.uri.scheme === scheme);
}
