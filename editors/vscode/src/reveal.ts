import * as vscode from "vscode";
import type { Place } from "./drawing";

/** Puts the cursor at a place, in the group that shows Go code and not over a preview or a diagram. */
export async function reveal({ uri, range }: Place): Promise<void> {
  const start = new vscode.Position(range.start.line, range.start.character);
  const beside = vscode.window.visibleTextEditors.find(({ document }) => document.languageId === "go");
  const viewColumn = beside?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), { selection: new vscode.Range(start, start), viewColumn });
}
