import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/** How many characters fit in a row of the list, at its default width. */
const rowLength = 46;

/** Adapts the server's suggestions to VS Code's list. */
export const provideCompletionItem: Middleware["provideCompletionItem"] = async (document, position, context, token, next) => {
  const result = await next(document, position, context, token);
  for (const item of Array.isArray(result) ? result : (result?.items ?? [])) {
    describe(item);
    continueAfter(item);
  }
  return result;
};

/** The pane with an item's help is closed by default, so put the gist in its row. */
function describe(item: vscode.CompletionItem): void {
  const help = item.kind !== vscode.CompletionItemKind.Snippet && typeof item.documentation === "string" ? item.documentation : undefined;
  const description = item.kind === vscode.CompletionItemKind.Property ? (help ?? item.detail) : (item.detail ?? help);
  if (typeof item.label === "string") {
    item.label = { label: item.label, description: description && shorten(description, rowLength - item.label.length) };
  }
}

/** VS Code makes room for a long description by cutting the label. */
function shorten(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, Math.max(length - 1, 0)).replace(/[\s,;:]+\S*$/, "") + "…";
}

/** An item such as "foreign_key:" is half of what the user wants, so go on to its values. */
function continueAfter(item: vscode.CompletionItem): void {
  const text = typeof item.insertText === "string" ? item.insertText : item.insertText?.value;
  if (text !== undefined && /([:.=]|:"\$0")$/.test(text)) {
    item.command ??= { command: "editor.action.triggerSuggest", title: "Suggest" };
  }
}
