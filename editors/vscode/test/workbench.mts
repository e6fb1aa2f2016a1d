// What a user can do and see in VS Code's workbench, through a browser.
import assert from "node:assert/strict";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";

const patience = Number(process.env.ORMLS_PATIENCE ?? 240) * 1000;

/** More than an editor needs for its line numbers. */
const marginWidth = 90;

export function variable(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set; run this through integration/editors`);
  return value;
}

export class Workbench {
  readonly page: Page;
  private readonly browser: Browser;

  private constructor(browser: Browser, page: Page) {
    this.browser = browser;
    this.page = page;
  }

  static async open(folder: string): Promise<Workbench> {
    const browser = await chromium.launch({
      executablePath: variable("ORMLS_CHROMIUM"),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const page = await browser.newPage({ viewport: { width: 1800, height: 900 } });
    page.setDefaultTimeout(patience);
    // On a busy machine the browser is never idle, and the workbench would never start its code lenses.
    await page.addInitScript(() => Reflect.deleteProperty(window, "requestIdleCallback"));
    await page.goto(`${variable("ORMLS_WORKBENCH")}?folder=${encodeURIComponent(folder)}`);
    return new Workbench(browser, page);
  }

  /**
   * Waits for something that the extension shows. On a busy machine VS Code may give up on its
   * extension host, which only a reload starts again.
   */
  async activated(shown: Locator): Promise<void> {
    for (let attempts = 4; ; attempts--) {
      try {
        await shown.waitFor({ timeout: patience / 2 });
        return;
      } catch (error) {
        if (attempts === 1) {
          throw error;
        }
        await this.page.reload();
      }
    }
  }

  close(): Promise<void> {
    return this.browser.close();
  }

  /** Saves a picture, if ORMLS_SCREENSHOTS names a directory. */
  async screenshot(name: string): Promise<void> {
    if (process.env.ORMLS_SCREENSHOTS) {
      await this.page.screenshot({ path: `${process.env.ORMLS_SCREENSHOTS}/${name.replaceAll(/\W+/g, "-")}.png` });
    }
  }

  /** The editor whose URI ends with a name. */
  editor(name: string): Locator {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${name}"]`);
  }

  /** A visible line of an editor. */
  line(name: string, text: string | RegExp): Locator {
    return this.editor(name).locator(".view-line").filter({ hasText: text });
  }

  treeItem(label: string): Locator {
    return this.page.getByRole("treeitem").filter({ has: this.page.getByText(label, { exact: true }) });
  }

  async expand(label: string): Promise<void> {
    await this.treeItem(label).locator(".monaco-tl-twistie").click();
  }

  /** Puts the cursor at the end of a line. */
  async endOf(name: string, text: string | RegExp): Promise<void> {
    // The line's start may be scrolled out of sight.
    const line = this.line(name, text).first();
    const [box, editor] = [await line.boundingBox(), await this.editor(name).boundingBox()];
    assert.ok(box && editor);
    await line.click({ position: { x: Math.max(2, editor.x + marginWidth - box.x), y: 8 } });
    await this.page.keyboard.press("End");
  }

  /** Rests the mouse on something, whatever is drawn over it. */
  async pointAt(target: Locator): Promise<void> {
    const box = await target.boundingBox();
    if (box) {
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 3 });
    }
  }

  async pick(label: string): Promise<void> {
    await this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first().click();
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.pick(title);
  }

  async openFile(name: string): Promise<void> {
    await this.page.keyboard.press("Control+P");
    await this.page.locator(".quick-input-box input").fill(name);
    await this.pick(name);
    await this.editor(name).waitFor();
  }

  /** An entry of the list of suggestions, which must have opened by itself. */
  suggestion(label: string): Locator {
    return this.page.locator(".suggest-widget.visible .label-name").getByText(label, { exact: true });
  }

  /** Repeats a check until it passes: a webview gets the mouse's events late. */
  async eventually(check: () => Promise<void>): Promise<void> {
    for (const deadline = Date.now() + patience; Date.now() < deadline; ) {
      if (await check().then(() => true, () => false)) {
        return;
      }
    }
    await check();
  }

  /** Repeats a gesture until something shows: the workbench drops a hover or a menu when its model changes. */
  async until(shown: Locator, gesture: () => Promise<void>): Promise<void> {
    for (const deadline = Date.now() + patience; ; ) {
      await gesture();
      try {
        await shown.waitFor({ timeout: 5000 });
        return;
      } catch (error) {
        if (Date.now() > deadline) {
          throw error;
        }
        await this.page.keyboard.press("Escape");
      }
    }
  }
}
