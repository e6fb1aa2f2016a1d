import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  type RequestParam,
  type RequestType,
  RevealOutputChannelOn,
  State,
} from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { provideCompletionItem } from "./completion";
import { didChangeModels } from "./protocol";

const documentSelector = [
  { language: "go", scheme: "file" },
  { language: "go", scheme: "untitled" },
];

const setupPage = vscode.Uri.parse("https://github.com/ormls/ormls/blob/main/docs/editors.md");

/** Reports whether the server is told about a document. */
export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(documentSelector, document) > 0;
}

export function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("ormls");
}

function serverSettings(): object {
  const keys = ["dialect", "buildTags", "inlayHints", "codeLens", "generateOnSave"];
  return Object.fromEntries(keys.map((key) => [key, settings().get(key)]));
}

/** The ormls process, across restarts. */
export class Server {
  readonly output = vscode.window.createOutputChannel("ormls", { log: true });

  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the models change, and when the server starts or stops. */
  readonly onDidChange = this.changed.event;

  private client: LanguageClient | undefined;
  private transition = Promise.resolve();
  private restarting = false;

  /** Whether the server could not start, or has given up. */
  get failed(): boolean {
    return !this.restarting && (this.client?.state ?? State.Stopped) === State.Stopped;
  }

  /** Starts the server, after stopping the one that runs. A failure is shown, not thrown. */
  restart(): Promise<void> {
    return this.enqueue(async () => {
      this.restarting = true;
      try {
        await this.stopClient();
        await this.startClient();
      } catch (error) {
        void this.explain(error);
      }
      this.restarting = false;
      this.changed.fire();
    });
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.stopClient());
  }

  /** Sends a request. Without a running server there is no answer. */
  async request<P, R>(type: RequestType<P, R, void>, params: RequestParam<P>): Promise<R | undefined> {
    await this.transition;
    return this.client?.isRunning() ? this.client.sendRequest(type, params) : undefined;
  }

  async sendSettings(): Promise<void> {
    await this.transition;
    if (this.client?.isRunning()) {
      await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { ormls: serverSettings() } });
    }
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    this.transition = this.transition.then(step);
    return this.transition;
  }

  private async startClient(): Promise<void> {
    const command = await findBinary(settings().get("path", "").trim());
    this.output.info(`Starting ${command}`);
    this.client = new LanguageClient(
      "ormls",
      "ormls",
      { command, args: ["serve"] },
      {
        documentSelector,
        middleware: { provideCompletionItem },
        outputChannel: this.output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        initializationOptions: () => ({ ...serverSettings(), clientCommands: true }),
      },
    );
    const fire = () => {
      this.changed.fire();
    };
    this.client.onNotification(didChangeModels, fire);
    this.client.onDidChangeState(fire);
    await this.client.start();
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(`The server did not stop cleanly: ${messageOf(error)}`);
    });
  }

  private async explain(error: unknown): Promise<void> {
    const actions: Record<string, () => Thenable<unknown>> = {
      "Try Again": () => this.restart(),
      "Open Settings": () => vscode.commands.executeCommand("workbench.action.openSettings", "ormls.path"),
      "How to Install": () => vscode.env.openExternal(setupPage),
    };
    this.output.error(messageOf(error));
    const choice = await vscode.window.showErrorMessage(messageOf(error), ...Object.keys(actions));
    await actions[choice ?? ""]?.();
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
