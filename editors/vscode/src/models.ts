import * as vscode from "vscode";
import { type Model, modelsRequest } from "./protocol";
import { Refresher } from "./refresher";
import type { Server } from "./server";

const ormTitles = { orm: "orm", gorm: "GORM", bun: "Bun" };

/** The workspace's models, each under its parent. */
export class ModelTree implements vscode.TreeDataProvider<Model> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  private readonly view = vscode.window.createTreeView("ormls.models", { treeDataProvider: this, showCollapseAll: true });
  private roots: Model[] = [];

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    const refresher = new Refresher(server, 300, () => this.update());
    context.subscriptions.push(this.view, this.changed, refresher, this.view.onDidChangeVisibility(refresher.soon));
  }

  getChildren(model?: Model): Model[] {
    return model ? (model.children ?? []) : this.roots;
  }

  getTreeItem(model: Model): vscode.TreeItem {
    const { Expanded, None } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(model.name, model.children?.length ? Expanded : None);
    item.description = [model.table, model.inheritance].filter(Boolean).join(" · ");
    item.tooltip = `${model.id} (${ormTitles[model.orm]})`;
    item.iconPath = new vscode.ThemeIcon("table");
    item.command = { command: "ormls.revealModel", title: "Go to Model", arguments: [model] };
    return item;
  }

  /** Puts the cursor on a model's name. */
  async reveal(model: Model): Promise<void> {
    // Lines may have moved since the tree was drawn: that alone is no change of the models.
    const { uri, range } = (find(await this.fetch(), model) ?? model).location;
    const start = new vscode.Position(range.start.line, range.start.character);
    const target = vscode.Uri.parse(uri);
    const viewColumn = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === "go")?.viewColumn;
    await vscode.window.showTextDocument(target, { selection: new vscode.Range(start, start), viewColumn });
  }

  private async fetch(): Promise<Model[]> {
    return (await this.server.request(modelsRequest, {})) ?? [];
  }

  private async update(): Promise<void> {
    if (this.roots.length > 0 && !this.view.visible) {
      return;
    }
    this.roots = await this.fetch();
    this.changed.fire(undefined);
    await vscode.commands.executeCommand("setContext", "ormls.hasModels", this.roots.length > 0);
  }
}

function find(roots: Model[], wanted: Model): Model | undefined {
  const flatten = (model: Model): Model[] => [model, ...(model.children ?? []).flatMap(flatten)];
  const distance = (model: Model) => Math.abs(model.location.range.start.line - wanted.location.range.start.line);
  // Types inside functions may share an id.
  return roots
    .flatMap(flatten)
    .filter((model) => model.id === wanted.id && model.location.uri === wanted.location.uri)
    .sort((a, b) => distance(a) - distance(b))[0];
}
