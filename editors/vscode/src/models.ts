import * as vscode from "vscode";
import { type Member, membersRequest, type Model, modelsRequest } from "./protocol";
import { Refresher } from "./refresher";
import { reveal } from "./reveal";
import type { Server } from "./server";

const ormTitles = { orm: "orm", gorm: "GORM", bun: "Bun" };
const memberIcons = { key: "key", column: "symbol-field", relationship: "references" };

/** With more models than this, packages start out closed. */
const mostModelsShown = 60;

interface Package {
  path: string;
  /** As the Explorer names it. A dependency has none. */
  folder?: string;
  models: Model[];
}

type Entry = Package | Model | Member;

/** The workspace's models by package, each with its columns, its relationships and its children. */
export class ModelTree implements vscode.TreeDataProvider<Entry> {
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

  async getChildren(entry?: Entry): Promise<Entry[]> {
    if (!entry) {
      return packagesOf(this.roots);
    } else if ("models" in entry) {
      return entry.models;
    } else if ("kind" in entry) {
      return [];
    }
    const members = await this.server.request(membersRequest, { name: entry.name, location: entry.location });
    return [...(members ?? []), ...(entry.children ?? [])];
  }

  getTreeItem(entry: Entry): vscode.TreeItem {
    const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
    if ("models" in entry) {
      const item = new vscode.TreeItem(entry.folder ?? entry.path, this.roots.length > mostModelsShown ? Collapsed : Expanded);
      return Object.assign(item, { id: entry.path, tooltip: entry.path, iconPath: new vscode.ThemeIcon("package") });
    }
    const isMember = "kind" in entry;
    const item = new vscode.TreeItem(entry.name, isMember ? None : Collapsed);
    item.command = { command: "ormls.revealModel", title: "Go to Source", arguments: [entry] };
    if (isMember) {
      return Object.assign(item, { description: entry.detail, iconPath: new vscode.ThemeIcon(memberIcons[entry.kind]) });
    }
    return Object.assign(item, {
      description: [entry.table, entry.inheritance].filter(Boolean).join(" · "),
      tooltip: `${entry.id} (${ormTitles[entry.orm]})`,
      iconPath: new vscode.ThemeIcon("table"),
      contextValue: "model",
    });
  }

  /** Puts the cursor on the name of a model or a field. */
  async reveal(entry: Model | Member): Promise<void> {
    // Lines may have moved since the tree was drawn: that alone is no change of the models.
    await reveal(("kind" in entry ? entry : (find(await this.fetch(), entry) ?? entry)).location);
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

function packagesOf(roots: Model[]): Package[] {
  const packages = new Map<string, Package>();
  for (const model of [...roots].sort((a, b) => a.name.localeCompare(b.name))) {
    const own = packages.get(model.package) ?? { path: model.package, folder: folderOf(model), models: [] };
    own.models.push(model);
    packages.set(own.path, own);
  }
  return [...packages.values()].sort((a, b) => Number(!a.folder) - Number(!b.folder) || a.path.localeCompare(b.path));
}

function folderOf({ location }: Model): string | undefined {
  const uri = vscode.Uri.parse(location.uri);
  const root = vscode.workspace.getWorkspaceFolder(uri);
  const file = vscode.workspace.asRelativePath(uri);
  return root && (file.includes("/") ? file.slice(0, file.lastIndexOf("/")) : root.name);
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
