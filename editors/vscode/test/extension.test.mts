// Uses the installed extension by typing and clicking. Each step goes on from the one before.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { variable, Workbench } from "./workbench.mts";

const workbench = await Workbench.open(variable("ORMLS_PROJECT"));
const { page } = workbench;
const { keyboard } = page;
after(() => workbench.close());

let failed = false;

function step(name: string, act: () => Promise<void>): void {
  void test(name, async (t) => {
    if (failed) {
      t.skip("an earlier step failed");
      return;
    }
    failed = true;
    await act().finally(() => workbench.screenshot(name));
    failed = false;
  });
}

const code = (text: string | RegExp) => workbench.line("staff.go", text);
const sql = (text: string | RegExp) => workbench.line("ormls-preview.sql", text);
const models = page.getByRole("button", { name: "Database Models Section" });
const squiggle = workbench.editor("staff.go").locator(".squiggly-error").first();
const hover = (text: string) => page.locator(".monaco-hover:visible").filter({ hasText: text });
const status = (text: string) => page.locator(".statusbar-item").filter({ hasText: text });

step("the lens opens the preview", async () => {
  await workbench.activated(models);
  await workbench.treeItem("staff.go").dblclick();
  await page.locator(".codelens-decoration a").filter({ hasText: "employee" }).first().click();
  await sql("CREATE TABLE employee").waitFor();
  await sql("name VARCHAR(50) NOT NULL").waitFor();
  await code(/Name.*VARCHAR\(50\)/).waitFor();
});

step("tags and SQL are coloured", async () => {
  // A word has an element of its own only when its colour differs from its neighbours'.
  await sql("start_date").getByText("DATETIME", { exact: true }).waitFor();
  await code("identity:manager").getByText("polymorphic_identity", { exact: true }).waitFor();
});

step("a second StartDate is underlined before it is saved", async () => {
  await workbench.endOf("staff.go", "identity:manager");
  await keyboard.type("\nStartDate orm.Mapped[*time.Time]");
  await squiggle.waitFor();
  await workbench.until(hover("use_existing_column"), () => workbench.pointAt(squiggle));
  assert.match(await hover("use_existing_column").innerText(), /staff\.go\(23, 2\)/);
});

step("a quick fix mends it", async () => {
  const action = page.locator(".action-widget .monaco-list-row").filter({ hasText: "use_existing_column" });
  await keyboard.press("Home");
  await workbench.until(action, () => keyboard.press("Control+."));
  await keyboard.press("Enter");
  await squiggle.waitFor({ state: "detached" });
  await code("use_existing_column").nth(1).waitFor();
});

step("completion writes a tag, and the preview follows", async () => {
  await workbench.endOf("staff.go", /Name\s+orm/);
  await keyboard.type(" ``");
  await keyboard.press("ArrowLeft");
  await keyboard.type("o");
  await workbench.suggestion('orm:""').click();
  await page.locator(".suggest-widget.visible").getByText("The column's name").first().waitFor();
  await workbench.screenshot("options");
  await keyboard.type("ty");
  await workbench.suggestion("type").click();
  await workbench.suggestion("String").click();
  await code("String(255)").waitFor();
  await keyboard.type("80");
  await keyboard.press("Tab");
  await keyboard.type(";uni");
  await workbench.suggestion("unique").click();
  await sql("name VARCHAR(80) NOT NULL").waitFor();
  await sql("UNIQUE (name)").waitFor();
});

step("hover shows CREATE TABLE", async () => {
  await workbench.endOf("staff.go", "package app");
  await workbench.until(hover("CREATE TABLE employee"), () => workbench.pointAt(code("type Employee").getByText("Employee")));
});

step("the status bar picks the dialect", async () => {
  await status("Generic SQL").click();
  await workbench.pick("PostgreSQL");
  await sql("id SERIAL NOT NULL").waitFor();
  await status("PostgreSQL").waitFor();
});

step("the tree leads to a model, and the preview follows", async () => {
  await models.click();
  assert.equal(await workbench.treeItem("Engineer").getAttribute("aria-level"), "2");
  await workbench.treeItem("Customer").click();
  await sql('CREATE TABLE "customers"').waitFor();
  await workbench.endOf("shop.go", "Title");
  await sql('CREATE TABLE "stories"').waitFor();
});

step("the diagram is drawn", async () => {
  await workbench.command("ormls: Show Diagram of the Workspace");
  const drawing = page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("#canvas svg");
  await drawing.getByText("start_date").waitFor();
  await drawing.getByText("customers").waitFor();
  await workbench.screenshot("diagram");
  await page.getByRole("tab", { name: /^Diagram/ }).click({ button: "middle" });
});

step("unsaved edits outlive a restart", async () => {
  await workbench.endOf("shop.go", "Title");
  await keyboard.type("\nViews int64");
  await workbench.command("ormls: Restart Server");
  await workbench.command("ormls: Show SQL Preview of the Workspace");
  await sql('"views" BIGINT').waitFor();
  await sql("UNIQUE (name)").waitFor();
});

step("a missing binary is explained", async () => {
  await workbench.command("Preferences: Open Remote Settings (JSON)");
  await workbench.editor("settings.json").click();
  await keyboard.press("Control+A");
  await keyboard.type('{"ormls.path": "/no/such/ormls"}');
  await keyboard.press("Control+S");
  await page.locator(".notification-toast").filter({ hasText: "go install" }).waitFor();
});
