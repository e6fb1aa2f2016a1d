import type * as vscode from "vscode";
import { messageOf, type Server } from "./server";

/**
 * Keeps a view in step with the server. It runs one update at a time, so that answers cannot
 * overtake each other, and a burst of requests costs one more run.
 */
export class Refresher implements vscode.Disposable {
  private wanted = false;
  private running: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly delay: number,
    private readonly update: () => Promise<void>,
  ) {
    this.subscription = server.onDidChange(this.soon);
  }

  readonly soon = (): void => {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      void this.now();
    }, this.delay);
  };

  /** Resolves when the view is up to date. */
  now(): Promise<void> {
    this.wanted = true;
    return (this.running ??= this.drain());
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscription.dispose();
  }

  private async drain(): Promise<void> {
    while (this.wanted) {
      this.wanted = false;
      await this.update().catch((error: unknown) => {
        this.server.output.warn(messageOf(error));
      });
    }
    this.running = undefined;
  }
}
