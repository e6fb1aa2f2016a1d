package lsp_test

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
)

func TestHover(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for _, test := range []struct {
		file, at, covered string
		parts             []string
	}{
		// Models.
		{employeeFile, "type ‸Employee", "Employee", []string{
			"```sql\nCREATE TABLE employee (", "budget BIGINT", "(joined-table): `Engineer`", "(single-table): `Manager`, `Intern`", "No dialect is set",
		}},
		{employeeFile, "Engineer‸ struct", "Engineer", []string{
			"joined-table child of Employee", "CREATE TABLE engineer (", "!CREATE TABLE employee", "`Employee` → `Engineer`",
			"`employee.id = engineer.id`", "`engineer` in the discriminator `Type`",
		}},
		{internFile, "Intern", "Intern", []string{"single-table child of Employee", "CREATE TABLE employee ("}},
		{baseFile, "Base struct", "Base", []string{"a registry", "`department`, `employee`, `engineer`", "!CREATE"}},
		{baseFile, "Stamps struct", "Stamps", []string{"a mixin", "Embedded by `Department`, `Employee`"}},
		{gormFile, "Customer struct", "Customer",
			[]string{"GORM model", `CREATE TABLE "customers"`, `CREATE TABLE "customer_labels"`, "CREATE INDEX", "PostgreSQL"}},
		{bunFile, "Post struct", "Post", []string{"Bun model", `CREATE TABLE "posts"`}},

		// Fields.
		{employeeFile, "\t‸Name ", "Name",
			[]string{"employee.name VARCHAR(50) NOT NULL", "`VARCHAR(50)` because", "type map", "(`base.go:11`)", "`NOT NULL` because"}},
		{employeeFile, "DepartmentID", "DepartmentID", []string{"`INTEGER` because", "`NULL` because", "Refers to `department.id`, `ON DELETE SET NULL`"}},
		{baseFile, "Code    orm.‸Mapped", "orm.Mapped[string]", []string{"`CHAR(4)` because", "- Unique", "!base.go"}},
		{baseFile, "ID ", "ID", []string{"- Primary key", "Numbered by the database"}},
		{baseFile, "CreatedAt", "CreatedAt", []string{"department.created_at", "Defaults to `now()`", "Likewise in `Employee`"}},
		{employeeFile, "\t‸Stamps", "Stamps", []string{"employee.created_at DATETIME NOT NULL"}},
		{employeeFile, "Initial", "Initial", []string{"no column", "substr(name, 1, 1)"}},
		{employeeFile, "Alias", "Alias", []string{"another name for `Name`", "employee.name"}},
		{gormFile, "Email", "Email", []string{"customers.email varchar(120) NOT NULL", "`varchar(120)` because", "`NOT NULL` because", "index `by_email`"}},
		{gormFile, "gorm.‸Model", "Model", []string{"customers.deleted_at timestamptz NULL"}},
		{bunFile, "AuthorID", "AuthorID", []string{"posts.author_id BIGINT NULL", "`BIGINT` because", "`NULL` because"}},
		{bunFile, "pen_‸name", "pen_name", []string{"authors.pen_name varchar(80) NOT NULL"}},

		{baseFile, "orm.‸TypeMap", "orm.TypeMap[string]", []string{"Applies to `employee.name`", "!department.code"}},

		// Relationships.
		{baseFile, "Members", "Members",
			[]string{"one-to-many", "department.id = employee.department_id", "other side is `Employee.Department`", "`Name desc`"}},
		{employeeFile, "\t‸Department ", "Department", []string{"many-to-one", "The key is `employee.department_id`"}},
		{gormFile, "Orders", "Orders", []string{"one-to-many (has many)", "customers.id = orders.buyer_id"}},
		{gormFile, "\t‸Carrier ", "Carrier", []string{"many-to-one (belongs to)", "orders.carrier_id = carriers.id"}},
		{gormFile, "Labels", "Labels", []string{"many-to-many", "customer_labels.customer_id", "customer_labels.label_id"}},
		{bunFile, "Posts", "Posts", []string{"one-to-many (has many)", "authors.id = posts.author_id"}},
		{bunFile, "\t‸Author ", "Author", []string{"many-to-one (belongs to)", "The key is `posts.author_id`"}},

		// Options.
		{employeeFile, "on_‸delete", "on_delete:SET NULL", []string{"orm option `on_delete:<value>`", "is deleted", "`CASCADE`, `SET NULL`"}},
		{employeeFile, "department.i‸d", "foreign_key:department.id", []string{"`id` is the field `Department.ID`: `department.id INTEGER NOT NULL`"}},
		{employeeFile, "dep‸artment.id", "foreign_key:department.id", []string{"`department` is `Department`: table department"}},
		{gormFile, "by_‸email", "index:by_email,priority:2", []string{"GORM option `index[:<text>]`", "`priority`"}},
		{gormFile, "prior‸ity", "priority:2", []string{"shared index"}},
		{bunFile, "pen_name,‸notnull", "notnull", []string{"Bun option `notnull`"}},

		// What is for gopls.
		{employeeFile, "works here", "", nil},
		{employeeFile, `json:"‸name`, "", nil},
		{employeeFile, "Greeting", "", nil},
		{employeeFile, "github.com", "", nil},
	} {
		t.Run(test.at, func(t *testing.T) {
			got := hover(c, test.file, test.at)
			wantList(t, "what it covers", []string{c.Covered(test.file, got.Range)}, test.covered)
			wantText(t, got.Contents.Value, test.parts...)
		})
	}
}

func TestHoverOnRarerForms(t *testing.T) {
	t.Parallel()
	files, _ := ormtest.Archive(t, "testdata/forms.txtar")
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	for at, parts := range map[string][]string{
		"Shape struct":     {"union of its children's tables", "UNION ALL", "(concrete): `Circle`, `Square`"},
		"Colour orm":       {"Each concrete child", "circle.colour", "square.colour"},
		"Finish orm":       {"One of `matt`, `gloss`"},
		"Centre":           {"a composite", "circle.centre_x INTEGER NOT NULL", "circle.centre_y"},
		"\t‸ID Key":        {"primary key (`forms.go:6`)"},
		"orm.‸Mapped[int]": {"Applies to `circle.id`, `square.id`"},
		"Scratch":          {"not mapped"},
		"Area":             {"Computed as `side * side`", "Deferred"},
		"Tile struct":      {"over Square", "CREATE TABLE square", "SELECT"},
		"Width":            {"square.side", "Declared by `Square.Side`"},
		"Text string":      {"No table has a column for `Text`"},
		"Note struct":      {"no table of its own", "!CREATE"},
	} {
		wantText(t, hover(c, "forms.go", at).Contents.Value, parts...)
	}
}

func TestHoverOnWhatSessionsDo(t *testing.T) {
	t.Parallel()
	files, _ := ormtest.Archive(t, "testdata/sessions.txtar")
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	for at, parts := range map[string][]string{
		"Album struct": {"Ordered by `Title desc`", "new version comes from `NextVersion`", "Sessions call `BeforeInsert`, `AfterLoad`"},
		"Title   orm":  {"inserts `\"untitled\"`", "through `ValidateTitle`"},
		"Edited ":      {"sets it to `now()`"},
		"Plays ":       {"reads it back after an UPDATE"},
		"Tracks ":      {"each target's `Name`", "when it is removed", "leaves the targets that are not loaded"},
		"Single ":      {"by an UPDATE, after the INSERTs"},
		"AlbumID ":     {"checked at the commit"},
	} {
		wantText(t, hover(c, "albums.go", at).Contents.Value, parts...)
	}
}

func TestEveryOptionHasAHover(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for orm, place := range map[schema.ORM]edit{
		schema.Mapped: {file: baseFile, old: "type:CHAR(4);"},
		schema.GORM:   {file: gormFile, old: "size:120;"},
		schema.Bun:    {file: bunFile, old: "pen_name,"},
	} {
		grammar := engine.Grammar(orm)
		start, length := c.Offset(place.file, place.old)+len(place.old), 0
		for _, spec := range grammar.Specs {
			for _, name := range append([]string{spec.Name}, spec.Aliases...) {
				c.Edit(place.file, start, start+length, name+grammar.Separator)
				length = len(name + grammar.Separator)
				if spec.Name != "-" { // after which the rest of the tag means nothing
					wantText(t, hover(c, place.file, place.old+lsptest.Caret).Contents.Value, fmt.Sprintf("%s option `%s", orm.Title(), spec.Name))
				}
			}
		}
	}
}

func TestHoverAsPlainText(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{Capabilities: `{"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}`})
	got := hover(c, employeeFile, "Engineer").Contents
	wantList(t, "its kind", []string{string(got.Kind)}, string(protocol.MarkupKindPlainText))
	wantText(t, got.Value, "CREATE TABLE engineer", "!`")
}

func TestHoverSaysWhyAStructIsATable(t *testing.T) {
	t.Parallel()
	const models = "package app\n\ntype Note struct{ ID uint }\n\ntype Row struct {\n\tN int `gorm:\"column:n\"`\n}\n"
	const store = "package app\n\nimport \"gorm.io/gorm\"\n\nfunc Add(db *gorm.DB) {\n\tdb.Create(&Note{})\n\tdb.Model(&Note{}).Scan(&Row{})\n}\n"
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"models.go": models, "store.go": store}), lsptest.Options{})
	wantText(t, hover(c, "models.go", "Note").Contents.Value, "a table because Create writes it (`store.go:6`)", "!ormls:")
	wantText(t, hover(c, "models.go", "Row").Contents.Value, "no table because queries only read rows into it (`store.go:7`)", "`//ormls:table`")

	c.Open("models.go", "store.go")
	c.Replace("store.go", "\tdb.Create", "\tprintln()\n\tdb.Create")
	wantText(t, hover(c, "models.go", "Note").Contents.Value, "(`store.go:7`)")
	c.Replace("models.go", "type Note", "//ormls:no-table\ntype Note")
	wantText(t, hover(c, "models.go", "Note").Contents.Value, "no table because a comment says", "!CREATE")
}

func TestHoverOnAWideTableIsCut(t *testing.T) {
	t.Parallel()
	var fields strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&fields, "\tF%d int\n", i)
	}
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"notes.go": strings.Replace(misspelled, "\n}", "\n"+fields.String()+"}", 1)}), lsptest.Options{})
	wantText(t, hover(c, "notes.go", "Note").Contents.Value, `"f1"`, `!"f999"`, "more lines")
	wantText(t, preview(c, object{}).SQL, `"f999"`)
}
