// Uses the installed extension by typing and clicking. Each step goes on from the one before.
import assert from "node:assert/strict";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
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
const sql = (text: string | RegExp) => workbench.line(".sql", text);
const models = page.getByRole("button", { name: "Database Models Section" });
const squiggle = workbench.editor("staff.go").locator(".squiggly-error").first();
const hover = (text: string) => page.locator(".monaco-hover:visible").filter({ hasText: text });
const status = (text: string) => page.locator(".statusbar-item").filter({ hasText: text });

const tab = (name: string) => page.getByRole("tab", { name: new RegExp(`^${name}`) });
const suggestions = page.locator(".suggest-widget.visible");

step("it starts with go.mod in a subfolder and no Go file open", async () => {
  await workbench.activated(models);
});

step("the lens opens the preview", async () => {
  await workbench.treeItem("server").click();
  await workbench.treeItem("staff.go").dblclick();
  await page.locator(".codelens-decoration a").filter({ hasText: "employee" }).first().click();
  await sql("CREATE TABLE employee").waitFor();
  await sql("name VARCHAR(50) NOT NULL").waitFor();
  await code(/Type.*Mapped\[string\]\s*VARCHAR\(50\)/).waitFor();
  await code(/Mapped\[int\]\s*INTEGER.*primary_key/).waitFor();
  await tab("Employee.sql").waitFor();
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
  await tab("Manager.sql").waitFor();
  await tab("Employee.sql").waitFor({ state: "detached" });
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
  await workbench.pick("MySQL");
  await workbench.pick("Only in VS Code");
  await sql("AUTO_INCREMENT").waitFor();
  await status("MySQL").click();
  await workbench.pick("PostgreSQL");
  await workbench.pick("Save in .ormls.yaml");
  await sql("id SERIAL NOT NULL").waitFor();
  await status("PostgreSQL").waitFor();
  assert.equal(await readFile(`${variable("ORMLS_PROJECT")}/server/.ormls.yaml`, "utf8"), "dialect: postgresql\n");
});

step("the tree leads to a model, and the preview follows", async () => {
  await models.click();
  await page.getByRole("button", { name: /^Explorer Section/ }).click();
  await workbench.treeItem("Employee").waitFor();
  await workbench.treeItem("Story").waitFor();
  const names = page.getByRole("tree", { name: "Database Models" }).locator(".label-name");
  assert.deepEqual(await names.allTextContents(), ["server", "Employee", "server/shop", "Customer", "Order", "Product", "Story"]);
  await workbench.expand("Employee");
  assert.equal(await workbench.treeItem("Engineer").getAttribute("aria-level"), "3");
  await workbench.treeItem("Customer").click();
  await sql('CREATE TABLE "customers"').waitFor();
  await workbench.expand("Customer");
  await workbench.treeItem("Orders").getByText("has many, by customer_id").waitFor();
  await workbench.endOf("shop.go", "Title");
  await sql('CREATE TABLE "stories"').waitFor();
  await workbench.treeItem("email").click();
  await tab("Customer.sql").waitFor();
});

const diagram = page.frameLocator("iframe.webview").frameLocator("#active-frame");
const box = (name: string) => diagram.getByRole("region", { name, exact: true });
const boxNames = () => diagram.locator(".box b").allTextContents();

step("the diagram opens on the current model and its neighbours", async () => {
  await workbench.command("ormls: Show Diagram of the Workspace");
  await box("orders").getByText("customer_id").waitFor();
  assert.deepEqual(await boxNames(), ["customers", "orders"]);
  assert.equal(await diagram.locator(".line").count(), 1);

  // A link table leads on to its far side.
  await diagram.getByLabel("Show the neighbours of orders").click();
  await box("items").waitFor();
  assert.deepEqual((await boxNames()).sort(), ["customers", "items", "orders", "products"]);
  await box("items").hover();
  await diagram.locator(".line.lit").nth(1).waitFor();
  await diagram.getByLabel("Show the neighbours of customers").click();
  await box("items").waitFor({ state: "detached" });
});

step("the diagram is dragged, narrowed, searched and clicked", async () => {
  const [before, other] = [await box("orders").boundingBox(), await box("customers").boundingBox()];
  assert.ok(before);
  await page.mouse.move(before.x + 30, before.y + 10);
  await page.mouse.down();
  const dragTo = async (distance: number) => {
    await page.mouse.move(before.x + 30, before.y + 10 + distance, { steps: 3 });
    await workbench.eventually(async () => {
      assert.equal(Math.round(((await box("orders").boundingBox())?.y ?? 0) - before.y), distance);
    });
  };
  await dragTo(30);
  // A model that arrives from the disk has everything drawn again, and the drag goes on.
  const all = await diagram.getByRole("button", { name: "Show all" }).innerText();
  const late = `${variable("ORMLS_PROJECT")}/server/shop/late.go`;
  await writeFile(late, 'package shop\n\nimport "gorm.io/gorm"\n\ntype Late struct{ gorm.Model }\n');
  await diagram.getByRole("button", { name: all, exact: true }).waitFor({ state: "detached" });
  await dragTo(150);
  await page.mouse.up();
  assert.deepEqual(await box("customers").boundingBox(), other);
  await rm(late);
  await diagram.getByRole("button", { name: all, exact: true }).waitFor();

  await diagram.getByLabel("Keys only").check();
  assert.deepEqual(await box("orders").locator(".name").allTextContents(), ["id", "customer_id"]);
  await diagram.getByRole("button", { name: "Show all" }).click();
  await box("stories").waitFor();
  await diagram.getByRole("searchbox").fill("start_d");
  assert.deepEqual(await boxNames(), ["employee"]);
  await box("employee").getByText("start_date").click();
  await page.locator('.editor-instance .monaco-editor.focused[data-uri$="staff.go"]').waitFor();
  await tab("Diagram").click({ button: "middle" });
  await tab("shop.go").click();
});

step("an ordinary string gets no suggestions", async () => {
  await workbench.endOf("shop.go", "Total");
  await sql('CREATE TABLE "orders"').waitFor();
  await workbench.endOf("shop.go", "const orderTable");
  await keyboard.press("ArrowLeft");
  // The string names a table, so the preview shows when each key has been dealt with.
  let table = "orders";
  for (const key of " Custo") {
    await keyboard.type(key);
    await sql(`CREATE TABLE "${(table += key)}"`).waitFor();
    assert.equal(await suggestions.count(), 0);
  }
  // The same word in code shows that the list could have opened.
  await keyboard.press("End");
  await keyboard.type("\nvar _ Custo");
  await workbench.suggestion("Customer").waitFor();
  await keyboard.press("Escape");
});

step("a query is completed, checked and mended, and the preview shows its table", async () => {
  await workbench.openFile("more.go");
  await workbench.endOf("more.go", "Where");
  await keyboard.press("ArrowLeft");
  await keyboard.press("ArrowLeft");
  await tab("Customer.sql").waitFor();
  await keyboard.type(" OR ema");
  await workbench.suggestion("email").waitFor();
  await keyboard.type("li IS NULL");
  const wrong = workbench.editor("more.go").locator(".squiggly-error").first();
  await workbench.until(hover('"emali" in customers'), () => workbench.pointAt(wrong));
  await keyboard.press("Escape");
  for (let left = " IS NULL".length; left > 0; left--) {
    await keyboard.press("ArrowLeft");
  }
  await workbench.until(page.locator(".action-widget .monaco-list-row").filter({ hasText: "Change to email" }), () => keyboard.press("Control+."));
  await keyboard.press("Enter");
  await workbench.line("more.go", "OR email IS NULL").waitFor();
});

step("a first model comes with its import", async () => {
  await workbench.openFile("first.go");
  await workbench.endOf("first.go", "package first");
  await keyboard.type("\n\nmod");
  await workbench.suggestion("model (GORM)").click();
  await workbench.line("first.go", /import\s"gorm.io\/gorm"/).waitFor();
  await keyboard.type("Invoice");
  await workbench.line("first.go", /type\sInvoice\sstruct/).waitFor();
  await keyboard.press("Escape");
});

step("a file that a build tag excludes says which", async () => {
  await workbench.openFile("paid.go");
  await page.locator(".notification-toast").filter({ hasText: "add enterprise to build_tags" }).waitFor();
  await workbench.command("Notifications: Clear All Notifications");
  await workbench.openFile("shop.go");
});

step("unsaved edits outlive a restart", async () => {
  await workbench.endOf("shop.go", "Title");
  await keyboard.type("\nViews int64");
  await workbench.command("ormls: Restart Server");
  await workbench.command("ormls: Show SQL Preview of the Workspace");
  await sql('"views" BIGINT').waitFor();
  await sql("UNIQUE (name)").waitFor();
});

const generatedFile = `${variable("ORMLS_PROJECT")}/server/orm_gen.go`;
const stale = workbench.editor("staff.go").locator(".squiggly-warning").first();

step("a quick fix writes a stale orm_gen.go", async () => {
  const action = page.locator(".action-widget .monaco-list-row").filter({ hasText: "Generate orm_gen.go" });
  await writeFile(generatedFile, "// Code generated by ormls generate. DO NOT EDIT.\n\npackage app\n");
  await tab("staff.go").first().click();
  await stale.waitFor();
  await workbench.endOf("staff.go", "type Base struct");
  await workbench.until(action, () => keyboard.press("Control+."));
  await keyboard.press("Enter");
  await stale.waitFor({ state: "detached" });
  assert.match(await readFile(generatedFile, "utf8"), /var ManagerFields/);
});

step("with the setting, so does a save", async () => {
  await mkdir(`${variable("ORMLS_PROJECT")}/.vscode`, { recursive: true });
  await writeFile(`${variable("ORMLS_PROJECT")}/.vscode/settings.json`, '{"ormls.generateOnSave": true}');
  await workbench.endOf("staff.go", /Type\s+orm/);
  await keyboard.insertText("\nAge orm.Mapped[int]");
  await stale.waitFor();
  await workbench.until(workbench.editor("staff.go").filter({ hasNot: page.locator(".squiggly-warning") }), () =>
    workbench.command("File: Save"),
  );
  assert.match(await readFile(generatedFile, "utf8"), /age INTEGER/);
});

step("a missing binary is explained", async () => {
  await workbench.command("Preferences: Open Remote Settings (JSON)");
  await workbench.editor("settings.json").click();
  await keyboard.press("Control+A");
  await keyboard.type('{"ormls.path": "/no/such/ormls"}');
  await keyboard.press("Control+S");
  await page.locator(".notification-toast").filter({ hasText: "go install" }).waitFor();
});
