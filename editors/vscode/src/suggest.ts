import * as vscode from "vscode";
import { CompletionRequest } from "vscode-languageclient/node";
import { isServed, type Server } from "./server";

/** Lets the language client send the edit first, and gathers fast typing. */
const delay = 30;

/**
 * Opens the list of suggestions when a word is typed in a string about which ormls has something to say.
 * VS Code's own setting for that holds for every string, and would offer the file's words in all the others.
 */
export function suggestInStrings(server: Server): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const subscription = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges, reason }) => {
    const [change] = contentChanges;
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || !change) {
      return;
    }
    clearTimeout(timer);
    const typed = reason === undefined && /^[\p{L}_]$/u.test(change.text);
    // A quote before the cursor is enough to ask: the server knows better.
    if (typed && isServed(document) && suggestsByItself(document) && /["`]/.test(document.lineAt(change.range.start).text)) {
      timer = setTimeout(() => void offer(server, editor).catch(() => undefined), delay); // the client logs a failure
    }
  });
  return new vscode.Disposable(() => {
    clearTimeout(timer);
    subscription.dispose();
  });
}

/** Reports whether the user wants suggestions without asking for them. */
function suggestsByItself(document: vscode.TextDocument): boolean {
  const setting = vscode.workspace.getConfiguration("editor", document).get<{ other?: unknown } | boolean | string>("quickSuggestions");
  const inCode = typeof setting === "object" ? setting.other : setting;
  return inCode !== false && inCode !== "off";
}

async function offer(server: Server, editor: vscode.TextEditor): Promise<void> {
  const { document } = editor;
  const { version } = document;
  const { line, character } = editor.selection.active;
  const result = await server.request(CompletionRequest.type, { textDocument: { uri: document.uri.toString() }, position: { line, character } });
  const items = Array.isArray(result) ? result : (result?.items ?? []);
  if (items.length > 0 && document.version === version && editor === vscode.window.activeTextEditor) {
    // This does nothing while the list is open, and shows no "No suggestions" when none matches.
    await vscode.commands.executeCommand("editor.action.triggerSuggest", { auto: true });
  }
}
